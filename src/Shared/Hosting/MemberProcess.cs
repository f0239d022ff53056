using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Shared.Hosting;

/// <summary>What a server process has one of, however many roles it plays and actor systems it goes through.</summary>
public sealed class MemberProcess : IDisposable
{
    private readonly CancellationTokenSource _leaving;
    private readonly CancellationTokenSource _draining;
    private readonly ILogger _log;

    /// <param name="stop">Fires on SIGTERM or Ctrl+C.</param>
    public MemberProcess(ILoggerFactory logs, CancellationToken stop)
    {
        logs.AddProvider(new FeedLogger(Log));
        Logs = logs;
        _log = logs.CreateLogger<MemberProcess>();
        _leaving = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _draining = CancellationTokenSource.CreateLinkedTokenSource(_leaving.Token);
    }

    public ILoggerFactory Logs { get; }

    public Meter Meter { get; } = new("RenderFarm");

    public LineFeed Log { get; } = new();

    public LineFeed ClusterEvents { get; } = new();

    /// <summary>Fires when the process is to end, on a signal or an operator's word.</summary>
    public CancellationToken Leaving => _leaving.Token;

    /// <summary>Fires when it is to stop rendering, which <see cref="Leaving"/> implies.</summary>
    public CancellationToken Draining => _draining.Token;

    public void Dispose()
    {
        Meter.Dispose();
        _draining.Dispose();
        _leaving.Dispose();
    }

    internal void Apply(StopWorking order)
    {
        CancellationTokenSource source = order.KeepsMembership ? _draining : _leaving;
        if (!source.IsCancellationRequested)
        {
            _log.LogInformation("An operator has asked this member to {Verb}.", order.KeepsMembership ? "stop rendering" : "leave");
            _ = source.CancelAsync();
        }
    }
}
