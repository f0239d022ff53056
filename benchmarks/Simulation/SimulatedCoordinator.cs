using RenderFarm.Acoustics;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;

namespace RenderFarm.Benchmarks.Simulation;

/// <summary>
/// The real scheduler, driven as its actor drives it: one message at a time, and none while a write to the journal is
/// under way. Each message takes as much simulated time as the scheduler really spends on it.
/// </summary>
internal sealed class SimulatedCoordinator(Timeline time, FarmCosts costs, Action<Guid, NodeOrders> send)
{
    private const string JobId = "job";
    private const double TickSeconds = 0.25;

    private static readonly BlobId AnyBlob = BlobId.Of([]);

    private readonly Scheduler _scheduler = new(new FarmLedger(), Engine.Version, TimeSpan.FromDays(1), firstLease: 1);
    private readonly Queue<Action> _mailbox = [];
    private bool _isBusy;
    private double? _lateOutSince;

    public SharedResource LinkIn { get; } = new(time);

    public SharedResource LinkOut { get; } = new(time);

    public SharedResource StoreCores { get; } = new(time, Assumed.StoreCores);

    public bool IsDone { get; private set; }

    public HashSet<long> Leases { get; } = [];

    public long Messages { get; private set; }

    public double SchedulerSeconds { get; private set; }

    public double JournalSeconds { get; private set; }

    public double AssemblySeconds { get; private set; }

    /// <summary>For how long each late task was out, from its lease to its result, with all its transfers and waiting.</summary>
    public List<double> LateSeconds { get; } = [];

    public void Submit(JobPlan plan, double durationSeconds)
    {
        var spec = new JobSpec(JobId, AnyBlob, null, 0, durationSeconds);
        Post(() => _scheduler.Commands.Submit(JobId, spec, new Run(Guid.NewGuid(), plan, Engine.Version), time.Now));
        time.Every(TickSeconds, () => Post(() => _scheduler.Tick(time.Now)));
    }

    public void Receive(NodeReport report) => Post(() => _scheduler.Report(report, time.Now));

    private void Post(Action message)
    {
        _mailbox.Enqueue(message);
        if (!_isBusy)
        {
            HandleNext();
        }
    }

    private void HandleNext()
    {
        _isBusy = _mailbox.TryDequeue(out Action? message);
        if (message is null)
        {
            return;
        }

        Decision decision = null!;
        double deciding = Timing.CpuSecondsOf(() =>
        {
            message();
            decision = _scheduler.Decide(time.Now);
        });
        double writing = decision.Events.Count > 0 ? costs.JournalSeconds : 0;
        (Messages, SchedulerSeconds, JournalSeconds) = (Messages + 1, SchedulerSeconds + deciding, JournalSeconds + writing);
        time.After(deciding + writing, () =>
        {
            Execute(decision);
            HandleNext();
        });
    }

    private void Execute(Decision decision)
    {
        foreach (FarmEvent fact in decision.Events)
        {
            IsDone |= fact is JobFinished;
            if (fact is JobFailed failed)
            {
                throw new InvalidOperationException($"The simulated job failed: {failed.Error}");
            }

            if (fact is TaskFinished { Task.Kind: TaskKind.Late } && _lateOutSince is { } since)
            {
                LateSeconds.Add(time.Seconds - since);
                _lateOutSince = null;
            }
        }

        foreach ((Guid node, NodeOrders orders) in decision.Orders)
        {
            Leases.UnionWith(orders.Start.Select(start => start.Lease.Id));
            _lateOutSince ??= orders.Start.Any(start => start.Lease.Task.Kind == TaskKind.Late) ? time.Seconds : null;
            time.After(Assumed.OneWaySeconds, () => send(node, orders));
        }

        decision.AssemblySteps.ForEach(Assemble);
    }

    private void Assemble(AssemblyStep step)
    {
        int next = step.FirstSegment + step.Segments.Count;
        bool isLast = next == step.Run.Plan.Segments;
        double seconds = (step.Segments.Count * costs.Store.AppendSeconds) + (isLast ? next * costs.Store.FinishSeconds : 0);
        var outcome = new AssemblyOutcome(step.Assembly, next, isLast ? new JobResult(AnyBlob, 0, 0, 0, 0, 0) : null);
        AssemblySeconds += seconds;
        time.After(seconds, () => Post(() => _scheduler.Assembled(outcome, time.Now)));
    }
}
