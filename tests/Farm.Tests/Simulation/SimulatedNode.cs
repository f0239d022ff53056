using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Farm.Tests.Simulation;

/// <summary>Follows the node's side of the protocol, with no rendering.</summary>
/// <param name="isBroken">Fails every task.</param>
/// <param name="slowness">A factor on every task's duration.</param>
internal sealed class SimulatedNode(NodeProfile profile, bool isBroken, double slowness)
{
    private readonly Dictionary<long, (Assignment Assignment, double EndsAt)> _held = [];
    private readonly Dictionary<long, TaskOutcome> _unacknowledged = [];

    public Guid Id => profile.Id;

    public double FrozenUntil { get; set; }

    public bool IsDraining { get; set; }

    /// <summary>Messages between two members keep their order, as Akka's do.</summary>
    public Queue<(double ArrivesAt, NodeOrders Orders)> Inbox { get; } = [];

    public Queue<(double ArrivesAt, NodeReport Report)> Outbox { get; } = [];

    public NodeReport Report() =>
        new(profile, [.. _held.Values.Select(task => task.Assignment.Lease)], [.. _unacknowledged.Values], new(), IsDraining);

    public void Apply(NodeOrders orders, double now, Random random)
    {
        foreach (long lease in orders.Acknowledged)
        {
            _unacknowledged.Remove(lease);
        }

        foreach (long revoked in _held.Keys.Except(orders.Keep).Except(orders.Start.Select(start => start.Lease.Id)).ToList())
        {
            _held.Remove(revoked);
        }

        foreach (Assignment start in orders.Start.Where(start => !IsDraining && !_unacknowledged.ContainsKey(start.Lease.Id)))
        {
            double seconds = start.Lease.Task.Kind == TaskKind.Early ? 1 + (2 * random.NextDouble()) : 0.1;
            _held.TryAdd(start.Lease.Id, (start, now + (isBroken ? 0 : slowness * seconds)));
        }
    }

    /// <returns>Whether any task has ended.</returns>
    public bool Work(double now, Func<Assignment, TaskOutcome> run)
    {
        Assignment[] ended = [.. _held.Values.Where(task => task.EndsAt <= now).Select(task => task.Assignment)];
        foreach (Assignment task in ended)
        {
            _held.Remove(task.Lease.Id);
            _unacknowledged[task.Lease.Id] = isBroken ? new TaskOutcome(task.Lease, [], 0, new Fault(FaultKind.Error, "Broken node.")) : run(task);
        }

        return ended.Length > 0;
    }
}
