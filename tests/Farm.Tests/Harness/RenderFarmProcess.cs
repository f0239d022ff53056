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
        var start = new ProcessStartInfo(Executable, Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string inherited in start.Environment.Keys.Where(name => name.Split('_')[0] is "RENDERFARM" or "AWS" or "OTEL").ToList())
        {
            start.Environment.Remove(inherited);
        }

        // Amazon's SDK would otherwise look for credentials in the user's files, and then off this machine.
        start.Environment["AWS_EC2_METADATA_DISABLED"] = "true";
        start.Environment["AWS_CONFIG_FILE"] = start.Environment["AWS_SHARED_CREDENTIALS_FILE"] = $"{Executable}.no-aws-settings";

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

    public static string Executable =>
        Environment.GetEnvironmentVariable("RENDERFARM_TEST_EXECUTABLE") ?? Path.Combine(AppContext.BaseDirectory, "renderfarm");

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

    public Task LogsAsync(string text) => SaysAsync(text, () => Log);

    public Task PrintsAsync(string text) => SaysAsync(text, () => string.Join('\n', _output));

    /// <summary>Gives these lines as the whole of its standard input.</summary>
    public void Type(params string[] lines)
    {
        Array.ForEach(lines, _process.StandardInput.WriteLine);
        _process.StandardInput.Close();
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Terminate() => Signal(15);

    public void Freeze() => Signal(OperatingSystem.IsLinux() ? 19 : 17);

    public void Unfreeze() => Signal(OperatingSystem.IsLinux() ? 18 : 19);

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

    private async Task SaysAsync(string text, Func<string> said)
    {
        await Wait.ForAsync(() => Task.FromResult(said()), seen => seen.Contains(text) || HasExited, $"`{text}` from {Arguments[0]}");
        if (!said().Contains(text))
        {
            // Its last lines may still be in the pipe.
            await ExitAsync();
            Assert.True(said().Contains(text), $"`{Arguments[0]}` exited without saying `{text}`:\n{Log}");
        }
    }

    private void Signal(int number)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        Assert.Equal(0, SendSignal(_process.Id, number));
    }
}
