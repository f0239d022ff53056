using System.Runtime.InteropServices;
using System.Text;
using CliWrap;

namespace RenderFarm.Tests.Support;

/// <summary>How a program ended. Its lines end in a line feed on every platform.</summary>
internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>A program that a test or a benchmark has started. What it prints can be read while it runs.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int KilledStatus = 128 + 9;

    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();
    private readonly TaskCompletionSource<string> _input = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _kill = new();

    /// <param name="words">The program, and then its arguments.</param>
    /// <param name="environment">Changes to this process's variables. Null removes one.</param>
    public ChildProcess(string[] words, string? folder = null, IReadOnlyDictionary<string, string?>? environment = null)
    {
        CommandTask<CommandResult> running = CliWrap.Cli.Wrap(words[0])
            .WithArguments(words[1..])
            .WithWorkingDirectory(folder ?? Environment.CurrentDirectory)
            .WithEnvironmentVariables(environment ?? new Dictionary<string, string?>())
            .WithValidation(CommandResultValidation.None)
            .WithStandardInputPipe(PipeSource.Create(SendInputAsync))
            .WithStandardOutputPipe(Collect(_output))
            .WithStandardErrorPipe(Collect(_errors))
            .ExecuteAsync(_kill.Token);
        Id = running.ProcessId;
        Exit = EndOfAsync(running.Task);
    }

    public int Id { get; }

    /// <summary>Completes when the program has ended and all that it printed has been read.</summary>
    public Task<Outcome> Exit { get; }

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    /// <summary>Runs a program to its end, with nothing on its standard input.</summary>
    public static Outcome Run(string[] words, string folder, IReadOnlyDictionary<string, string?>? environment = null)
    {
        using var process = new ChildProcess(words, folder, environment);
        process.Type("");
        return process.Exit.GetAwaiter().GetResult();
    }

    /// <summary>Gives the whole of the program's standard input, which stays open until then.</summary>
    public void Type(string text) => _input.SetResult(text);

    /// <summary>Sends a POSIX signal.</summary>
    public void Signal(int number)
    {
        if (Exit.IsCompleted || SendSignal(Id, number) != 0)
        {
            throw new InvalidOperationException($"Process {Id} cannot be sent signal {number}; it has said:\n{Errors}");
        }
    }

    /// <summary>Returns when the program is gone.</summary>
    public void Kill()
    {
        _kill.Cancel();
        Exit.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        if (!Exit.IsCompleted)
        {
            Kill();
        }

        _kill.Dispose();
    }

    private static PipeTarget Collect(StringBuilder text) => PipeTarget.Create(async (stream, cancel) =>
    {
        using var reader = new StreamReader(stream, Encoding.UTF8);
        char[] buffer = new char[4096];
        while (await reader.ReadAsync(buffer, cancel).ConfigureAwait(false) is > 0 and int count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    });

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString().Replace("\r\n", "\n", StringComparison.Ordinal);
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);

    private async Task SendInputAsync(Stream input, CancellationToken cancel)
    {
        string text = await _input.Task.WaitAsync(cancel).ConfigureAwait(false);
        await input.WriteAsync(Encoding.UTF8.GetBytes(text), cancel).ConfigureAwait(false);
    }

    private async Task<Outcome> EndOfAsync(Task<CommandResult> running)
    {
        try
        {
            CommandResult result = await running.ConfigureAwait(false);
            return new Outcome(result.ExitCode, Output, Errors);
        }
        catch (OperationCanceledException)
        {
            return new Outcome(KilledStatus, Output, Errors);
        }
    }
}
