using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Blobs.S3;
using RenderFarm.Shared.Jobs;

namespace RenderFarm.Shared.Messages;

/// <summary>
/// What passes between members. Each message states how things stand rather than what has changed, and is sent
/// again every second, so any of them may be lost, late or repeated.
/// </summary>
public interface IClusterProtocol;

/// <summary>From a node to the coordinator: its heartbeat, its request for work and its results, all in one.</summary>
/// <param name="Held">The leases that the node is working on. A new coordinator adopts them.</param>
/// <param name="Outcomes">Repeated until <see cref="NodeOrders.Acknowledged"/> names them.</param>
/// <param name="Draining">The node takes no more work, and has handed back whatever <paramref name="Held"/> lacks.</param>
/// <param name="BusySeconds">The time that its threads have spent rendering, since the process started.</param>
public sealed record NodeReport(
    NodeProfile Node, IReadOnlyList<Lease> Held, IReadOnlyList<TaskOutcome> Outcomes, TaskCounts Done, bool Draining,
    double BusySeconds = 0) : IClusterProtocol;

/// <summary>From the coordinator to a node: all that it should be working on. It stops anything else.</summary>
/// <param name="Keep">The leases that stand, among those the node has reported.</param>
/// <param name="Start">The leases that the node has not reported yet.</param>
/// <param name="Acknowledged">The leases whose outcomes the coordinator has dealt with, durably.</param>
public sealed record NodeOrders(IReadOnlyList<long> Keep, IReadOnlyList<Assignment> Start, IReadOnlyList<long> Acknowledged);

/// <summary>A node's orders, with where it reads and writes blobs: in the bucket if there is one, or else through the API.</summary>
public sealed record OrdersFrom(Uri Api, NodeOrders Orders, S3Location? Bucket = null) : IClusterProtocol;

/// <summary>The coordinator will never give this node work.</summary>
public sealed record NodeRefused(string Reason) : IClusterProtocol;

/// <summary>Asks whether a coordinator that holds the farm's lease is within reach.</summary>
public sealed record Ping : IClusterProtocol;

public sealed record Pong : IClusterProtocol;

/// <param name="Id">New for each process. It outlasts the process's membership of any one cluster.</param>
/// <param name="Engine">Engines of different versions make different bits.</param>
public sealed record NodeProfile(Guid Id, string Address, int Threads, int Engine);

/// <param name="Run">One attempt at a job, from its first task to its result.</param>
public sealed record Lease(long Id, Guid Run, TaskId Task);

/// <param name="Inputs">In the order of <see cref="JobPlan.InputsOf"/>.</param>
public sealed record Assignment(Lease Lease, BlobId Scene, JobPlan Plan, IReadOnlyList<BlobId> Inputs);

public sealed record TaskCounts(long Early = 0, long Mix = 0, long Late = 0)
{
    public long Total => Early + Mix + Late;

    public TaskCounts Plus(TaskKind kind) => kind switch
    {
        TaskKind.Early => this with { Early = Early + 1 },
        TaskKind.Mix => this with { Mix = Mix + 1 },
        _ => this with { Late = Late + 1 },
    };
}
