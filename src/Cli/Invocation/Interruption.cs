using System.Runtime.InteropServices;

namespace RenderFarm.Cli.Invocation;

/// <summary>
/// Turns signals into a token for one command. The first asks it to stop cleanly, and a second is left to end the
/// process. Where one command runs another, as the console does, Ctrl+C is for the inner one alone.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static Interruption? Innermost;

    private readonly Interruption? _outer = Innermost;
    private readonly CancellationTokenSource _stop;
    private readonly PosixSignalRegistration[] _handlers;

    public Interruption()
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(_outer?.Token ?? CancellationToken.None);
        Innermost = this;
        _handlers = _outer is not null ? [] :
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => Innermost?.Stop(signal)),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        ];
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        Array.ForEach(_handlers, handler => handler.Dispose());
        Innermost = _outer;
        _stop.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !_stop.IsCancellationRequested;
        _ = _stop.CancelAsync();
    }
}
