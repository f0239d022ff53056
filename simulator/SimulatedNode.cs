using RenderFarm.Client.Contracts;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Simulator;

/// <summary>Takes a task as a real node does: fetches its inputs in turn, waits for a thread, then stores its outputs together.</summary>
/// <param name="isBroken">Fails every task.</param>
/// <param name="slowness">A factor on every task's duration.</param>
internal sealed class SimulatedNode(SimulatedFarm farm, NodeProfile profile, bool isBroken, double slowness)
{
    private const double HeartbeatSeconds = 1;

    private readonly Timeline _time = farm.Time;
    private readonly FarmModel _model = farm.Model;
    private readonly Dictionary<long, Assignment> _held = [];
    private readonly Dictionary<long, TaskOutcome> _unacknowledged = [];
    private readonly HashSet<(Guid Run, PartId Part)> _cached = [];
    private readonly SimulatedLink _reports = new(farm.Time, farm.Model, farm.Random);
    private readonly SimulatedLink _orders = new(farm.Time, farm.Model, farm.Random);
    private readonly SharedResource _linkIn = new(farm.Time);
    private readonly SharedResource _linkOut = new(farm.Time);
    private readonly LinkedList<Step> _waitingForThread = [];

    // None is free until the scene has been fetched and prepared.
    private int _freeThreads;
    private bool _hasAskedForScene;
    private bool _isDraining;
    private bool _isDead;
    private double _frozenUntil = -1;

    public Guid Id => profile.Id;

    public void Start() => _time.After(HeartbeatSeconds * farm.Random.NextDouble(), () => WhenAwake(Heartbeat));

    public void Send(NodeOrders orders) => _orders.Send(() => WhenAwake(() => Apply(orders)));

    public void Kill() => _isDead = true;

    public void Drain() => _isDraining = true;

    public void Freeze(double seconds) => _frozenUntil = Math.Max(_frozenUntil, _time.Seconds + seconds);

    /// <summary>What falls due while the node is frozen happens, in order, when it wakes.</summary>
    private void WhenAwake(Action action)
    {
        if (_time.Seconds < _frozenUntil)
        {
            _time.At(_frozenUntil, () => WhenAwake(action));
        }
        else if (!_isDead)
        {
            action();
        }
    }

    private void Heartbeat()
    {
        Report();
        _time.After(HeartbeatSeconds, () => WhenAwake(Heartbeat));
    }

    private void Report()
    {
        Lease[] held = [.. _held.Values.Select(task => task.Lease)];
        var report = new NodeReport(profile, held, [.. _unacknowledged.Values], new TaskCounts(), _isDraining);
        _reports.Send(() => farm.Coordinator.Receive(report));
    }

    private void Apply(NodeOrders orders)
    {
        foreach (long lease in orders.Acknowledged)
        {
            _unacknowledged.Remove(lease);
        }

        foreach (long revoked in _held.Keys.Except(orders.Keep).Except(orders.Start.Select(start => start.Lease.Id)).ToList())
        {
            _held.Remove(revoked);
        }

        foreach (Assignment start in orders.Start)
        {
            if (!_isDraining && !_held.ContainsKey(start.Lease.Id) && !_unacknowledged.ContainsKey(start.Lease.Id))
            {
                Begin(start);
            }
        }
    }

    private void Begin(Assignment assignment)
    {
        if (isBroken)
        {
            End(new TaskOutcome(assignment.Lease, [], 0, new Fault(FaultKind.Error, "Broken node.")));
            return;
        }

        _held.Add(assignment.Lease.Id, assignment);
        PrepareScene();
        double spread = _model.TaskSpread * ((2 * farm.Random.NextDouble()) - 1);
        double seconds = slowness * _model.TaskSeconds(assignment.Lease.Task.Kind) * (1 + spread);
        WhileHeld(assignment, StepsOf(assignment, seconds))(() =>
        {
            if (Holds(assignment))
            {
                Finish(assignment, seconds);
            }
        });
    }

    private void Finish(Assignment assignment, double seconds)
    {
        (Lease lease, _, JobPlan plan, _) = assignment;
        _cached.UnionWith(plan.OutputsOf(lease.Task).Select(part => (lease.Run, part)));
        _held.Remove(lease.Id);
        End(farm.Store.Run(assignment, seconds));
    }

    private void End(TaskOutcome outcome)
    {
        _unacknowledged[outcome.Lease.Id] = outcome;
        Report();
    }

    private bool Holds(Assignment task) => _held.ContainsKey(task.Lease.Id);

    /// <summary>A task that is revoked stops before its next step.</summary>
    private Step WhileHeld(Assignment task, IEnumerable<Step> steps) =>
        Timeline.InTurn(steps.TakeWhile(_ => Holds(task)).Select<Step, Step>(step => done => step(() => WhenAwake(done))));

    private void PrepareScene()
    {
        if (!_hasAskedForScene)
        {
            _hasAskedForScene = true;
            Step prepare = Timeline.InTurn([farm.Network.Download(_model.SceneBytes, _linkIn), _time.Wait(_model.PrepareSeconds)]);
            prepare(() => ReleaseThreads(profile.Threads));
        }
    }

    private IEnumerable<Step> StepsOf(Assignment assignment, double seconds)
    {
        ((_, Guid run, TaskId task), _, JobPlan plan, _) = assignment;
        foreach (PartId part in plan.InputsOf(task))
        {
            long bytes = _model.PartBytes(part.Kind);
            yield return _cached.Contains((run, part))
                ? _time.Wait(_model.BlobRead.SecondsFor(bytes))
                : farm.Network.Download(bytes, _linkIn);
        }

        Step block = _time.Wait(seconds / plan.BlocksPerSegment);
        Step render = WhileHeld(assignment, Enumerable.Repeat(block, plan.BlocksOf(task.Segment).Count));

        // Late tasks have a thread of their own.
        yield return task.Kind == TaskKind.Late ? render : OnThread(render, isUrgent: task.Kind == TaskKind.Mix);

        IEnumerable<long> outputBytes = plan.OutputsOf(task).Select(part => _model.PartBytes(part.Kind));
        yield return Timeline.Together([.. outputBytes.Select(bytes => farm.Network.Upload(bytes, _linkOut))]);
    }

    private Step OnThread(Step work, bool isUrgent) => done =>
    {
        Step thenDone = release => work(release + done);
        if (isUrgent)
        {
            _waitingForThread.AddFirst(thenDone);
        }
        else
        {
            _waitingForThread.AddLast(thenDone);
        }

        StartWaitingWork();
    };

    private void ReleaseThreads(int count)
    {
        _freeThreads += count;
        StartWaitingWork();
    }

    private void StartWaitingWork()
    {
        while (_freeThreads > 0 && _waitingForThread.First?.Value is { } work)
        {
            _waitingForThread.RemoveFirst();
            _freeThreads--;
            work(() => ReleaseThreads(1));
        }
    }
}
