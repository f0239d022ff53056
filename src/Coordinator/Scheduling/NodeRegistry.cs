using Microsoft.Extensions.Logging;
using RenderFarm.Client.Contracts;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Scheduling;

/// <summary>Lets nodes in, takes their reports, and removes those that leave or fall silent.</summary>
internal sealed class NodeRegistry(SchedulerState state, OutcomeHandler outcomes, EngineIdentity engine)
{
    private DateTimeOffset? _lastCheck;

    /// <returns>Why the node is refused, or null.</returns>
    public string? Report(NodeReport report, DateTimeOffset now)
    {
        if (engine.Check(report.Node) is { } refusal)
        {
            return refusal;
        }

        Node? known = state.Dispatcher.FindNode(report.Node.Id);
        if (report is not { Draining: true, Held: [], Outcomes: [] })
        {
            Update(known ?? Add(report), report, now);
        }
        else if (known is not null)
        {
            // What a draining node holds at the end, it has handed back.
            state.Log(LogLevel.Information, $"Node {known.Address} has drained and left.");
            Remove(known);
        }

        return null;
    }

    public void RemoveSilent(DateTimeOffset now)
    {
        // After a gap it is the coordinator that has been away, and the nodes' silence means nothing.
        bool wasAway = now - _lastCheck > Policy.NodeTimeout / 2;
        _lastCheck = now;
        foreach (Node node in state.Dispatcher.Nodes.ToList())
        {
            if (wasAway)
            {
                node.LastHeard = now;
            }
            else if (now - node.LastHeard > Policy.NodeTimeout)
            {
                state.Log(LogLevel.Warning, $"Node {node.Address} has fallen silent; {node.Grants.Count} task(s) go back into the queue.");
                outcomes.CountNodeLoss(RemoveLost(node), now);
            }
        }
    }

    private void Update(Node node, NodeReport report, DateTimeOffset now)
    {
        node.LastReport = report;
        node.LastHeard = now;
        foreach (TaskOutcome outcome in report.Outcomes)
        {
            outcomes.TaskEnded(node, outcome, now);
        }

        foreach (Lease lease in report.Held)
        {
            state.Dispatcher.Adopt(node, lease, now);
        }

        state.Dispatcher.Acknowledge(node, report.Outcomes.Select(outcome => outcome.Lease.Id));
        if (report.Draining)
        {
            state.Dispatcher.Revoke(node.Grants.Values.ExceptBy(report.Held.Select(lease => lease.Id), grant => grant.Id));
        }
    }

    private Node Add(NodeReport report)
    {
        // An address has one process at a time, so the one that had it before is gone.
        foreach (Node former in state.Dispatcher.Nodes.Where(node => node.Address == report.Node.Address).ToList())
        {
            state.Log(LogLevel.Information, $"Node {former.Address} has restarted.");
            RemoveLost(former);
        }

        var node = new Node(report);
        state.Dispatcher.Add(node);
        state.Log(LogLevel.Information, $"Node {node.Address} joined with {report.Node.Threads} thread(s).");
        return node;
    }

    /// <returns>The leases that the node held.</returns>
    private Grant[] RemoveLost(Node node)
    {
        Grant[] grants = [.. node.Grants.Values];
        foreach (Grant grant in grants)
        {
            outcomes.NoteAttempt(grant, AttemptOutcome.NodeLost);
        }

        Remove(node);
        return grants;
    }

    private void Remove(Node node)
    {
        state.Dispatcher.Remove(node);
        state.Pending.Departed.Add(node.Id);
    }
}
