namespace RenderFarm.Storage;

/// <summary>Cancels an exchange that has stopped moving, however long one that moves may take.</summary>
public sealed class StallTimer : IDisposable
{
    private readonly TimeSpan _allowedSilence;
    private readonly CancellationTokenSource _source;

    public StallTimer(TimeSpan allowedSilence, CancellationToken cancel)
    {
        _allowedSilence = allowedSilence;
        _source = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        Progressed();
    }

    public CancellationToken Token => _source.Token;

    public void Progressed() => _source.CancelAfter(_allowedSilence);

    public void Dispose() => _source.Dispose();
}
