using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Harness;

/// <summary>The real executable, as a child of the test.</summary>
internal sealed class RenderFarmProcess : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = [];
    private readonly ConcurrentQueue<string> _errors = [];

    public RenderFarmProcess(IEnumerable<object> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        Arguments = [.. arguments.Select(argument => $"{argument}")];
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "renderfarm"), Arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        string[] ours = [.. start.Environment.Keys.Where(name => name.StartsWith("RENDERFARM_", StringComparison.Ordinal))];
        foreach (string inherited in ours)
        {
            start.Environment.Remove(inherited);
        }

        // These processes live for seconds, in which recompiling merely warm code would take a third of their CPU time.
        start.Environment["DOTNET_TC_CallCountThreshold"] = "1000";
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Keep(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Keep(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string[] Arguments { get; }

    public string[] Lines => [.. _output];

    public string Log => string.Join('\n', _errors);

    public bool HasExited => _process.HasExited;

    public string Data => ValueOf("--data");

    /// <summary>What the farm calls this member.</summary>
    public string Address =>
        Arguments.Contains("--advertise") ? $"{ValueOf("--advertise")}:{HostPort.Parse(ValueOf("--listen"))!.Port}" : ValueOf("--listen");

    public string ValueOf(string option) => Arguments[Array.IndexOf(Arguments, option) + 1];

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync(Wait.Cancel).WaitAsync(Wait.Limit, Wait.Cancel);
        return _process.ExitCode;
    }

    public async Task<RenderFarmProcess> ExpectAsync(int status, string message = "")
    {
        int actual = await ExitAsync();
        Assert.True(actual == status, $"`{Arguments[0]}` exited with {actual}, not {status}:\n{Log}");
        Assert.True(Log.Contains(message), $"`{Arguments[0]}` did not say `{message}`:\n{Log}");
        Assert.DoesNotContain("   at ", Arguments.Contains("--verbose") ? "" : Log);
        return this;
    }

    public Task LogsAsync(string text) => Wait.ForAsync(
        () => Task.FromResult((HasExited, Log)),
        seen => seen.Log.Contains(text) || (seen.HasExited ? throw new InvalidOperationException($"It exited:\n{Log}") : false),
        $"`{text}` in the log");

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Terminate() => Signal(15);

    public void Freeze() => Signal(OperatingSystem.IsLinux() ? 19 : 17);

    public void Thaw() => Signal(OperatingSystem.IsLinux() ? 18 : 19);

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private void Signal(int number)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        Assert.Equal(0, SendSignal(_process.Id, number));
    }
}
