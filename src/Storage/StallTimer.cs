namespace RenderFarm.Storage;

/// <summary>Cancels an exchange that has stopped moving, however long one that moves may take.</summary>
public sealed class StallTimer : IDisposable
{
    private readonly TimeSpan _idleTimeout;
    private readonly CancellationTokenSource _source;

    public StallTimer(TimeSpan idleTimeout, CancellationToken cancel)
    {
        _idleTimeout = idleTimeout;
        _source = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Progressed();
    }

    public CancellationToken Token => _source.Token;

    public void Progressed() => _source.CancelAfter(_idleTimeout);

    public void Dispose() => _source.Dispose();
}
