using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RenderFarm.Shared.Clustering;
using RenderFarm.Shared.Hosting;

namespace RenderFarm.Coordinator.Persistence;

/// <summary>
/// Decides which coordinator is in charge. The database decides, because a coordinator that cannot reach it
/// could do nothing anyway; the number of render nodes on either side of a split plays no part.
/// </summary>
internal sealed class CoordinatorLease(FarmDatabase database, HostPort self, ILogger log)
{
    private static readonly TimeSpan RenewalInterval = TimeSpan.FromSeconds(1);

    private readonly Guid _id = Guid.NewGuid();
    private volatile Answer? _last;
    private volatile string? _outage;

    /// <summary>The term in which this coordinator holds the lease at this moment, if it does.</summary>
    public long? Term => Current is { } lease && lease.Holder == _id ? lease.Term : null;

    /// <summary>The other coordinator that holds the lease at this moment, if one is known to.</summary>
    public HostPort? OtherHolder => Current is { } lease && lease.Holder != _id ? lease.Address : null;

    /// <summary>Why a request finds no coordinator in charge.</summary>
    public string UnavailableReason => _outage ?? "No coordinator is in charge at the moment: one is starting or taking over.";

    private LeaseState? Current =>
        _last is { Lease.IsLive: true } last && Stopwatch.GetElapsedTime(last.AskedAt) < database.LeaseValidity ? last.Lease : null;

    /// <summary>Contends for the lease until stopped, and then gives it up so that a standby need not wait.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        await BackgroundWork.RepeatAsync("Renewing the lease", ClaimAsync, RenewalInterval, log, stop);
        _last = null;
        await database.ReleaseLeaseAsync(_id, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task ClaimAsync()
    {
        // Counting from before the question makes any delay shorten the lease, never lengthen it.
        long askedAt = Stopwatch.GetTimestamp();
        try
        {
            LeaseState lease = await database.ClaimLeaseAsync(_id, self, CancellationToken.None);
            if (_outage is not null)
            {
                log.LogInformation("The database is back.");
            }

            if (lease.Holder != _id && lease.Term != _last?.Lease.Term)
            {
                log.LogInformation("Standing by: the coordinator at {Address} holds the lease.", lease.Address);
            }

            _last = new Answer(lease, askedAt);
            _outage = null;
        }
        catch (Exception error)
        {
            // Whatever the cause, the lease runs out by itself, and the next attempt may succeed.
            string outage = $"The database {database.Description} is out of reach: {error.Message}";
            if (_outage is null)
            {
                log.LogWarning("{Outage}", outage);
            }

            _outage = outage;
        }
    }

    private sealed record Answer(LeaseState Lease, long AskedAt);
}
