using System.CommandLine;

namespace RenderFarm.Cli.Invocation;

/// <summary>
/// Lets Ctrl+C stop a command whose work takes no token. The work is abandoned where it is, except while it writes a file.
/// </summary>
internal static class Computation
{
    private static readonly Lock Writing = new();
    private static readonly AsyncLocal<CancellationToken> Stop = new();

    public static void SetComputation(this Command command, Action<ParseResult> work) => command.SetAction(async (call, stop) =>
    {
        Stop.Value = stop;
        try
        {
            await Task.Run(() => work(call), stop).WaitAsync(stop);
        }
        catch (OperationCanceledException)
        {
            WaitForWriting();
            throw;
        }
    });

    /// <summary>Once begun, this is finished before the process ends, so that no part of a file is left.</summary>
    public static void Write(Action write)
    {
        lock (Writing)
        {
            Stop.Value.ThrowIfCancellationRequested();
            write();
        }
    }

    private static void WaitForWriting()
    {
        Writing.Enter();
        Writing.Exit();
    }
}
