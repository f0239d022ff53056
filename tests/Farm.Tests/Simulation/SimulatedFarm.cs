using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Farm.Tests.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Farm.Tests.Simulation;

/// <summary>The real scheduler among simulated nodes, on a lossy network and in simulated time. A seed decides everything.</summary>
internal sealed class SimulatedFarm(int seed)
{
    private const double StepSeconds = 0.125;

    private readonly Random _random = new(seed);
    private readonly SimulatedJournal _journal = new();
    private readonly SimulatedStore _store = new();
    private readonly OrderedDictionary<Guid, SimulatedNode> _nodes = [];
    private readonly Queue<AssemblyStep> _assemblySteps = [];
    private readonly HashSet<(Guid Run, TaskId Task)> _finished = [];
    private double _coordinatorBackAt;
    private long _steps;

    public Scheduler Scheduler { get; private set; } = NewScheduler(new FarmLedger(), 1);

    public double Seconds => _steps * StepSeconds;

    public double MessageLoss { get; set; }

    public long TasksRun { get; private set; }

    public Dictionary<string, int> Faults { get; } = [];

    private DateTimeOffset Now => DateTimeOffset.UnixEpoch.AddSeconds(Seconds);

    private bool CoordinatorIsUp => Seconds >= _coordinatorBackAt;

    public void AddNode(bool isBroken = false, double slowness = 1)
    {
        var node = new SimulatedNode(new NodeProfile(NewId(), $"{NewId()}", 1, SchedulerDriver.Engine), isBroken, slowness);
        _nodes.Add(node.Id, node);
    }

    public void Submit(string id, JobPlan plan, int priority = 0)
    {
        Assert.Null(Scheduler.Commands.Submit(id, new JobSpec(id, SchedulerDriver.Blob(id), null, priority, 1), new Run(NewId(), plan, SchedulerDriver.Engine), Now));
        Decide();
    }

    public void Step()
    {
        _steps++;
        foreach ((int index, SimulatedNode node) in _nodes.Values.Index().Where(entry => Seconds >= entry.Item.FrozenUntil))
        {
            StepNode(node, isHeartbeat: (_steps + index) % 8 == 0);
        }

        if (CoordinatorIsUp)
        {
            for (int steps = _assemblySteps.Count; steps > 0 && _assemblySteps.TryDequeue(out AssemblyStep? step); steps--)
            {
                Scheduler.Assembled(_store.Assemble(step), Now);
                Decide();
            }

            Scheduler.Tick(Now);
            Decide();
        }
    }

    public void CauseTrouble()
    {
        SimulatedNode node = _nodes.GetAt(_random.Next(_nodes.Count)).Value;
        (string name, Action cause) = _random.Next(100) switch
        {
            < 25 => ("kill", () => Replace(node)),
            < 50 => ("freeze", () => node.FrozenUntil = Seconds + _random.Next(1, 30)),
            < 60 => ("drain", () => node.IsDraining = true),
            < 70 => ("slow node", () => AddNode(slowness: 100)),
            < 73 => ("broken node", () => AddNode(isBroken: true)),
            < 83 => ("pause or resume", PauseOrResume),
            < 89 => ("lost blobs", () => _store.LoseSome(_random)),
            < 94 => ("snapshot", () => _journal.Snapshot(Scheduler.Ledger)),
            < 96 => ("most nodes die", () => _nodes.Values.Where(_ => _random.Next(10) < 7).ToList().ForEach(Replace)),
            _ => ("coordinator crash", (Action)Crash),
        };
        Faults[name] = Faults.GetValueOrDefault(name) + 1;
        cause();
    }

    public void ResumeAll()
    {
        Scheduler.Ledger.Jobs.ToList().ForEach(job => Scheduler.Commands.Control(job.Id, JobAction.Resume, Now));
        Decide();
    }

    private static Scheduler NewScheduler(FarmLedger ledger, long firstLease) => new(ledger, SchedulerDriver.Engine, TimeSpan.FromDays(1), firstLease);

    private Guid NewId() => new(_random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(i => (byte)i)], 16));

    private void Replace(SimulatedNode node)
    {
        _nodes.Remove(node.Id);
        AddNode();
    }

    private void PauseOrResume()
    {
        Job job = Scheduler.Ledger.Jobs.ElementAt(_random.Next(Scheduler.Ledger.Jobs.Count));
        Scheduler.Commands.Control(job.Id, job.State == JobState.Paused ? JobAction.Resume : JobAction.Pause, Now);
        Decide();
    }

    private void Crash()
    {
        Assert.Equal(SimulatedJournal.Describe(Scheduler.Ledger), SimulatedJournal.Describe(_journal.Recover()));

        // It dies with reports taken in that it has neither journaled nor answered.
        foreach (SimulatedNode node in _nodes.Values)
        {
            while (node.Outbox.TryDequeue(out var message))
            {
                Scheduler.Report(message.Report, Now);
            }
        }

        Scheduler = NewScheduler(_journal.Recover(), _random.NextInt64(long.MaxValue / 2));
        _assemblySteps.Clear();
        _store.AbandonAll();
        _coordinatorBackAt = Seconds + _random.Next(1, 10);
    }

    private void StepNode(SimulatedNode node, bool isHeartbeat)
    {
        while (node.Inbox.TryPeek(out var message) && message.ArrivesAt <= Seconds)
        {
            node.Apply(node.Inbox.Dequeue().Orders, Seconds, _random);
        }

        if (node.Work(Seconds, Run) || isHeartbeat)
        {
            Send(node.Outbox, node.Report());
        }

        while (node.Outbox.TryPeek(out var message) && message.ArrivesAt <= Seconds)
        {
            node.Outbox.Dequeue();
            if (CoordinatorIsUp)
            {
                Assert.Null(Scheduler.Report(message.Report, Now));
                Decide();
            }
        }
    }

    private TaskOutcome Run(Assignment assignment)
    {
        TasksRun++;
        return _store.Run(assignment);
    }

    private void Send<T>(Queue<(double, T)> link, T message)
    {
        int copies = _random.NextDouble() < MessageLoss ? 0 : _random.NextDouble() < MessageLoss ? 2 : 1;
        for (int copy = 0; copy < copies; copy++)
        {
            link.Enqueue((Seconds + (_random.NextDouble() < MessageLoss ? 2 * _random.NextDouble() : 0), message));
        }
    }

    private void Decide()
    {
        Decision decision = Scheduler.Decide(Now);
        _journal.Append(decision.Events);
        decision.Events.ForEach(TrackFinishedTasks);
        foreach ((Guid id, NodeOrders orders) in decision.Orders)
        {
            Assert.DoesNotContain(orders.Start, start => _finished.Contains((start.Lease.Run, start.Lease.Task)));
            if (_nodes.TryGetValue(id, out SimulatedNode? node))
            {
                Send(node.Inbox, orders);
            }
        }

        decision.AssemblySteps.ForEach(_assemblySteps.Enqueue);
        foreach (long abandoned in decision.AbandonedAssemblies)
        {
            AssemblyStep[] others = [.. _assemblySteps.Where(step => step.Assembly != abandoned)];
            _assemblySteps.Clear();
            Array.ForEach(others, _assemblySteps.Enqueue);
            _store.Abandon(abandoned);
        }

        decision.Garbage.ForEach(_store.Delete);
        Assert.InRange(_store.OpenAssemblies, 0, 6);
    }

    /// <summary>An account of what is finished that owes nothing to the ledger's.</summary>
    private void TrackFinishedTasks(FarmEvent fact)
    {
        Run run = Scheduler.Ledger.Find(fact.JobId)!.Run;
        if (fact is TaskFinished finished)
        {
            Assert.True(_finished.Add((run.Id, finished.Task)), $"{finished.Task} of {fact.JobId} was finished twice.");
        }
        else if (fact is TaskUndone { Task: var task })
        {
            // A mix's groups have been thrown away, so they are undone with it.
            IEnumerable<TaskId> groups = task.Kind == TaskKind.Mix ? run.Plan.InputsOf(task).Select(part => part.Task) : [];
            _finished.ExceptWith(groups.Append(task).Select(undone => (run.Id, undone)));
        }
    }
}
