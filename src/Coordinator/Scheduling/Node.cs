using RenderFarm.Client.Contracts;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Scheduling;

/// <summary>A lease as the coordinator sees it.</summary>
internal sealed record Grant(long Id, ActiveRun Run, TaskId Task, Node Node, DateTimeOffset Since);

/// <summary>A render node's load and its record of failures.</summary>
internal sealed class Node(NodeReport first)
{
    private long _tasksFailed;
    private int _confirmedFailures;
    private string? _lastError;
    private DateTimeOffset _cooldownEnd;
    private DateTimeOffset _suspensionEnd;

    public NodeReport LastReport { get; set; } = first;

    public DateTimeOffset LastHeard { get; set; }

    public Guid Id => LastReport.Node.Id;

    public string Address => LastReport.Node.Address;

    public Dictionary<long, Grant> Grants { get; } = [];

    public int FailuresInARow { get; private set; }

    /// <summary>Below 1, the node has a thread with nothing to do.</summary>
    public double Load => (double)Grants.Count / Threads;

    /// <summary>A later copy of one of its tasks finished first, and it has finished nothing since.</summary>
    public bool WasOvertaken { get; set; }

    /// <summary>The lowest gets the next task. A straggler gets only what the others have no room for.</summary>
    public (bool, double) Rank => (WasOvertaken, Load);

    private int Threads => LastReport.Node.Threads;

    /// <summary>More than its threads, so that transfers overlap with rendering.</summary>
    private int Slots => FailuresInARow >= Policy.FailuresToThrottle ? 1 : Threads + 1 + (Threads / 4);

    public bool IsUsable(DateTimeOffset now) => !LastReport.Draining && now >= _suspensionEnd;

    public bool HasRoom(DateTimeOffset now) => IsUsable(now) && now >= _cooldownEnd && Grants.Count < Slots;

    public void Succeeded()
    {
        FailuresInARow = 0;
        _confirmedFailures = 0;
        WasOvertaken = false;
    }

    public void Failed(string error, DateTimeOffset now)
    {
        _tasksFailed++;
        _lastError = error;
        FailuresInARow++;
        if (FailuresInARow >= Policy.FailuresToThrottle)
        {
            _cooldownEnd = now + Policy.Cooldown;
        }
    }

    /// <summary>
    /// Notes that another node finished a task that this one failed. Only that shows the fault to be the node's: a
    /// job that fails everywhere must not cost the farm its nodes.
    /// </summary>
    /// <returns>Whether this suspends the node.</returns>
    public bool ConfirmFailure(DateTimeOffset now)
    {
        if (FailuresInARow == 0)
        {
            return false;
        }

        _confirmedFailures++;
        if (_confirmedFailures < Policy.FailuresToSuspend || now < _suspensionEnd)
        {
            return false;
        }

        _suspensionEnd = now + Policy.Suspension;
        return true;
    }

    public NodeStatus Status(DateTimeOffset now)
    {
        NodeState state = LastReport.Draining ? NodeState.Draining : now < _suspensionEnd ? NodeState.Suspended : NodeState.Active;
        return new NodeStatus(Address, state, Threads, Grants.Count, LastReport.Done.Total, LastReport.Done, _tasksFailed, _lastError);
    }
}
