using RenderFarm.Acoustics;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;

namespace RenderFarm.Benchmarks.Simulation;

/// <summary>Takes a task as a real node does: fetches its inputs in turn, waits for a thread, then stores its outputs together.</summary>
internal sealed class SimulatedNode(Timeline time, FarmCosts costs, SimulatedCoordinator coordinator, Random random)
{
    private const double HeartbeatSeconds = 1;

    private static readonly BlobId AnyBlob = BlobId.Of([]);

    private readonly Dictionary<long, Assignment> _held = [];
    private readonly Dictionary<long, TaskOutcome> _unacknowledged = [];
    private readonly HashSet<PartId> _cached = [];
    private readonly SharedResource _linkIn = new(time);
    private readonly SharedResource _linkOut = new(time);
    private readonly LinkedList<Step> _waitingForThread = [];

    // None is free until the scene has been fetched and prepared.
    private int _freeThreads;
    private bool _hasAskedForScene;

    public Guid Id { get; } = Guid.NewGuid();

    public void Start() => time.After(HeartbeatSeconds * random.NextDouble(), () => time.Every(HeartbeatSeconds, Report));

    public void Apply(NodeOrders orders)
    {
        foreach (long lease in orders.Acknowledged)
        {
            _unacknowledged.Remove(lease);
        }

        foreach (long revoked in _held.Keys.Except(orders.Keep).Except(orders.Start.Select(start => start.Lease.Id)).ToList())
        {
            _held.Remove(revoked);
        }

        foreach (Assignment start in orders.Start.Where(start => !_unacknowledged.ContainsKey(start.Lease.Id) && _held.TryAdd(start.Lease.Id, start)))
        {
            PrepareScene();
            Timeline.InTurn(StepsOf(start).TakeWhile(_ => Holds(start)))(() => { });
        }
    }

    private bool Holds(Assignment task) => _held.ContainsKey(task.Lease.Id);

    private void Report()
    {
        var profile = new NodeProfile(Id, $"{Id}", Assumed.ThreadsPerNode, Engine.Version);
        var report = new NodeReport(profile, [.. _held.Values.Select(task => task.Lease)], [.. _unacknowledged.Values], new(), Draining: false);
        time.After(Assumed.OneWaySeconds, () => coordinator.Receive(report));
    }

    private void PrepareScene()
    {
        if (!_hasAskedForScene)
        {
            _hasAskedForScene = true;
            Timeline.InTurn([Download(costs.SceneBytes), time.Wait(costs.PrepareSeconds)])(() => FreeThreads(Assumed.ThreadsPerNode));
        }
    }

    private IEnumerable<Step> StepsOf(Assignment assignment)
    {
        (JobPlan plan, TaskId task) = (assignment.Plan, assignment.Lease.Task);
        foreach (PartId part in plan.InputsOf(task))
        {
            long bytes = costs.Tasks.BytesOf(part);
            yield return _cached.Contains(part) ? time.Wait(costs.Store.Read.SecondsFor(bytes)) : Download(bytes);
        }

        int blocks = plan.BlocksOf(task.Segment).Count;
        double seconds = costs.Tasks.Seconds[task.Kind] * (1 + (Assumed.TaskSpread * ((2 * random.NextDouble()) - 1)));
        Step block = time.Wait(seconds / plan.BlocksPerSegment);

        // A task that is revoked stops at its next block. Late tasks have a thread of their own.
        Step render = Timeline.InTurn(Enumerable.Repeat(block, blocks).TakeWhile(_ => Holds(assignment)));
        yield return task.Kind == TaskKind.Late ? render : OnThread(render, isUrgent: task.Kind == TaskKind.Mix);

        IReadOnlyList<PartId> outputs = plan.OutputsOf(task);
        yield return Timeline.Together([.. outputs.Select(part => Upload(costs.Tasks.BytesOf(part)))]);
        yield return done =>
        {
            _cached.UnionWith(outputs);
            _held.Remove(assignment.Lease.Id);
            _unacknowledged[assignment.Lease.Id] = new TaskOutcome(assignment.Lease, [.. outputs.Select(_ => AnyBlob)], seconds);
            Report();
            done();
        };
    }

    private Step OnThread(Step work, bool isUrgent) => done =>
    {
        Step thenDone = released => work(released + done);
        _ = isUrgent ? _waitingForThread.AddFirst(thenDone) : _waitingForThread.AddLast(thenDone);
        FreeThreads(0);
    };

    private void FreeThreads(int count)
    {
        _freeThreads += count;
        while (_freeThreads > 0 && _waitingForThread.First?.Value is { } work)
        {
            _waitingForThread.RemoveFirst();
            _freeThreads--;
            work(() => FreeThreads(1));
        }
    }

    /// <summary>The store checks a whole blob before it sends any of it.</summary>
    private Step Download(long bytes) => Timeline.InTurn(
    [
        time.Wait(2 * Assumed.OneWaySeconds),
        coordinator.StoreCores.Use(costs.Store.Read.SecondsFor(bytes)),
        Transfer(bytes, _linkIn, coordinator.LinkOut, time.Wait(costs.Store.Write.SecondsFor(bytes))),
    ]);

    /// <summary>The node hashes a whole blob to name it, and the store hashes it again as it arrives.</summary>
    private Step Upload(long bytes) => Timeline.InTurn(
    [
        time.Wait(costs.Store.Read.SecondsFor(bytes) + (2 * Assumed.OneWaySeconds)),
        Transfer(bytes, _linkOut, coordinator.LinkIn, coordinator.StoreCores.Use(costs.Store.Write.SecondsFor(bytes))),
    ]);

    private static Step Transfer(long bytes, SharedResource nodeLink, SharedResource coordinatorLink, Step receiving) => Timeline.Together(
        nodeLink.Use(Assumed.SecondsToSend(bytes, Assumed.NodeGigabitsPerSecond)),
        coordinatorLink.Use(Assumed.SecondsToSend(bytes, Assumed.CoordinatorGigabitsPerSecond)),
        receiving);
}
