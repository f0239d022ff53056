using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Jobs;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Scheduling;

/// <summary>
/// The farm's mind, as a deterministic state machine with no clock, thread or I/O. Tell it what has happened, then
/// call <see cref="Decide"/>. It applies its events at once, so if they cannot be journaled it must be thrown away.
/// </summary>
/// <remarks>This file turns events into consequences; the two beside it take clients' commands and nodes' reports.</remarks>
internal sealed partial class Scheduler
{
    private readonly int _engine;
    private readonly TimeSpan _retention;
    private readonly Dispatcher _dispatcher;
    private readonly AssemblyQueue _assemblies = new();
    private Decision _decision = new();

    /// <param name="retention">How long a job is kept after it has ended.</param>
    /// <param name="firstLease">Random, so that leases differ from those of earlier coordinators.</param>
    public Scheduler(FarmLedger ledger, int engine, TimeSpan retention, long firstLease)
    {
        (Ledger, _engine, _retention) = (ledger, engine, retention);
        _dispatcher = new Dispatcher(firstLease);
        foreach (Job job in ledger.Jobs.OrderBy(job => job.Number))
        {
            Activate(job);
        }
    }

    public FarmLedger Ledger { get; }

    /// <summary>Unfinished jobs that another engine planned. They wait for a <see cref="Restart"/>.</summary>
    public IEnumerable<Job> Outdated => Ledger.Jobs.Where(job => !job.HasEnded && job.Run.Engine != _engine);

    public long TasksQueued => _dispatcher.Runs.Sum(run => run.TasksWaiting);

    public Decision Decide(DateTimeOffset now)
    {
        foreach (ActiveRun run in _dispatcher.Fill(now))
        {
            MarkStarted(run.JobId, now);
        }

        _dispatcher.TakeOrders(_decision.Orders);
        _assemblies.TakeSteps(_decision);
        (Decision decided, _decision) = (_decision, new Decision());
        return decided;
    }

    public JobStatus StatusOf(Job job) => new(
        job.Id,
        job.Spec.Name,
        job.State,
        job.Priority,
        job.Spec.Duration,
        Ledger.TasksDone(job),
        job.Run.Plan.TaskCount,
        GrantsOf(job).Count(),
        job.SubmittedAt,
        job.StartedAt,
        job.EndedAt,
        job.Error,
        job.ErrorCode,
        job.Result);

    public IEnumerable<Grant> GrantsOf(Job job) => _dispatcher.FindRun(job.Run.Id)?.Out.SelectMany(copies => copies) ?? [];

    public bool Knows(Guid node) => _dispatcher.FindNode(node) is not null;

    public IReadOnlyList<NodeStatus> Nodes(DateTimeOffset now) =>
        [.. _dispatcher.Nodes.Select(node => node.Status(now)).OrderBy(node => node.Address, StringComparer.Ordinal)];

    private void MarkStarted(string id, DateTimeOffset now)
    {
        if (Ledger.Find(id)!.State == JobState.Queued)
        {
            Record(new JobStarted(id, now));
        }
    }

    private void Record(FarmEvent fact)
    {
        Job? before = Ledger.Find(fact.JobId);
        Ledger.Apply(fact);
        _decision.Events.Add(fact);
        switch (fact)
        {
            case TaskFinished finished:
                TaskChanged(before!.Run.Id, finished.Task);
                break;
            case TaskUndone undone:
                TaskChanged(before!.Run.Id, undone.Task);
                break;
            case JobPrioritized prioritized when _dispatcher.FindRun(before!.Run.Id) is { } run:
                _dispatcher.Prioritize(run, prioritized.Priority);
                break;
            case not (JobStarted or JobPrioritized):
                JobChanged(before, Ledger.Find(fact.JobId));
                break;
        }
    }

    private void TaskChanged(Guid runId, TaskId task)
    {
        if (_dispatcher.FindRun(runId) is { } run)
        {
            _dispatcher.Revoke(run.Changed(task));
            _assemblies.Offer(run);
        }
    }

    private void JobChanged(Job? before, Job? after)
    {
        if (before is not null)
        {
            if (_dispatcher.FindRun(before.Run.Id) is { } run)
            {
                _dispatcher.Remove(run);
                _assemblies.Remove(run, _decision);
            }

            if (Ledger.FindUnfinished(before.Run.Id) is null)
            {
                _decision.Garbage.Add(BlobScope.Parts(before.Run.Id));
            }

            if (after?.Run.Id != before.Run.Id)
            {
                _decision.Garbage.Add(BlobScope.Result(before.Run.Id));
            }
        }

        if (after is not null)
        {
            Activate(after);
        }
    }

    private void Activate(Job job)
    {
        if (job.State is JobState.Queued or JobState.Running && job.Run.Engine == _engine)
        {
            var run = new ActiveRun(job, Ledger.ProgressOf(job));
            _dispatcher.Add(run);
            _assemblies.Offer(run);
        }
    }
}
