using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Simulator;

namespace RenderFarm.Benchmarks.Simulation;

/// <summary>Watches a simulated coordinator's decisions, for the leases that it grants and the pace of the late chain.</summary>
internal sealed class LeaseLog(Timeline time)
{
    private double? _lateOutSince;

    public HashSet<long> Leases { get; } = [];

    /// <summary>For how long each late task was out, from its lease to its result, with all its transfers and waiting.</summary>
    public List<double> LateSeconds { get; } = [];

    public void Add(Decision decision)
    {
        if (_lateOutSince is { } since && decision.Events.Any(fact => fact is TaskFinished { Task.Kind: TaskKind.Late }))
        {
            LateSeconds.Add(time.Seconds - since);
            _lateOutSince = null;
        }

        foreach (Lease lease in decision.Orders.Values.SelectMany(orders => orders.Start).Select(start => start.Lease))
        {
            Leases.Add(lease.Id);
            if (lease.Task.Kind == TaskKind.Late)
            {
                _lateOutSince ??= time.Seconds;
            }
        }
    }
}
