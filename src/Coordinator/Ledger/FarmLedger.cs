using System.Diagnostics;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Coordinator.Ledger;

/// <summary>All that must outlive a coordinator: a fold over <see cref="FarmEvent"/>s, and nothing else.</summary>
internal sealed class FarmLedger
{
    private readonly Dictionary<string, Job> _jobs = [];
    private readonly Dictionary<Guid, (string JobId, RunProgress Progress)> _unfinishedRuns = [];
    private long _lastNumber;

    public IReadOnlyCollection<Job> Jobs => _jobs.Values;

    public IReadOnlyCollection<Guid> UnfinishedRuns => _unfinishedRuns.Keys;

    public static FarmLedger From(FarmSnapshot snapshot)
    {
        var ledger = new FarmLedger { _lastNumber = snapshot.LastNumber };
        foreach ((Job job, IReadOnlyList<FinishedTask> tasks) in snapshot.Jobs)
        {
            ledger.Put(job);
            foreach (FinishedTask finished in tasks)
            {
                ledger.ProgressOf(job).Finish(finished.Task, finished.Outputs);
            }
        }

        return ledger;
    }

    public FarmSnapshot ToSnapshot() => new(
        _lastNumber,
        [.. Jobs.OrderBy(job => job.Number).Select(job => new JobSnapshot(job, job.HasEnded ? [] : [.. ProgressOf(job).Finished]))]);

    /// <summary>Roughly how many events' worth of data a snapshot would hold.</summary>
    public long CountEntries() => _jobs.Count + _unfinishedRuns.Values.Sum(run => (long)run.Progress.Entries);

    public Job? Find(string id) => _jobs.GetValueOrDefault(id);

    public Job? FindUnfinished(Guid run) => _unfinishedRuns.TryGetValue(run, out var entry) ? _jobs[entry.JobId] : null;

    /// <summary>Only for a job that has not ended.</summary>
    public RunProgress ProgressOf(Job job) => _unfinishedRuns[job.Run.Id].Progress;

    public long TasksDone(Job job) => job.HasEnded ? job.TasksDoneAtEnd : ProgressOf(job).TasksDone;

    public void Apply(FarmEvent fact)
    {
        if (fact is JobSubmitted submitted)
        {
            _lastNumber++;
            Put(new Job(submitted.JobId, _lastNumber, submitted.Spec, submitted.Run, submitted.At));
            return;
        }

        Job job = _jobs[fact.JobId];
        switch (fact)
        {
            case TaskFinished finished:
                ProgressOf(job).Finish(finished.Task, finished.Outputs);
                break;
            case TaskUndone undone:
                ProgressOf(job).Undo(undone.Task);
                break;
            case JobDeleted:
                _jobs.Remove(job.Id);
                _unfinishedRuns.Remove(job.Run.Id);
                break;
            case JobRestarted restarted:
                _unfinishedRuns.Remove(job.Run.Id);
                JobState state = job.State == JobState.Paused ? JobState.Paused : JobState.Queued;
                Put(new Job(job.Id, job.Number, job.Spec, restarted.Run, job.SubmittedAt, state, NewPriority: job.NewPriority));
                break;
            default:
                Put(Changed(job, fact));
                break;
        }
    }

    private Job Changed(Job job, FarmEvent fact) => fact switch
    {
        JobStarted started => job with { State = JobState.Running, StartedAt = started.At },
        JobPaused => job with { State = JobState.Paused },
        JobResumed => job with { State = job.StartedAt is null ? JobState.Queued : JobState.Running },
        JobPrioritized prioritized => job with { NewPriority = prioritized.Priority },
        JobFinished finished =>
            Ended(job, JobState.Done, finished.At) with { Result = finished.Result, TasksDoneAtEnd = job.Run.Plan.TaskCount },
        JobFailed failed => Ended(job, JobState.Failed, failed.At) with { Error = failed.Error, ErrorCode = failed.ErrorCode },
        JobCancelled cancelled => Ended(job, JobState.Cancelled, cancelled.At),
        _ => throw new UnreachableException(),
    };

    private Job Ended(Job job, JobState state, DateTimeOffset at) =>
        job with { State = state, EndedAt = at, TasksDoneAtEnd = TasksDone(job) };

    private void Put(Job job)
    {
        _jobs[job.Id] = job;
        if (job.HasEnded)
        {
            _unfinishedRuns.Remove(job.Run.Id);
        }
        else
        {
            _unfinishedRuns.TryAdd(job.Run.Id, (job.Id, new RunProgress(job.Run.Plan)));
        }
    }
}
