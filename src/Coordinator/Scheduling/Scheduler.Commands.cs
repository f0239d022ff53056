using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;

namespace RenderFarm.Coordinator.Scheduling;

// What clients ask for. Each command can be repeated, since its answer may have been lost, and returns null if it holds.
internal sealed partial class Scheduler
{
    public Refusal? Submit(string id, JobSpec spec, Run run, DateTimeOffset now)
    {
        if (Ledger.Find(id) is { } existing)
        {
            if (spec != existing.Spec && spec != existing.Spec with { Priority = existing.Priority })
            {
                return new Refusal(
                    ProblemCodes.WrongState, $"Job {id} exists with another scene or other options; choose another id, or delete it.");
            }

            // This submission has brought what the job failed for lack of.
            return existing.ErrorCode == ProblemCodes.InputsMissing ? Restart(existing, run) : null;
        }

        if (Ledger.Jobs.Count >= FarmLimits.Jobs)
        {
            return new Refusal(
                ProblemCodes.OverLimit,
                $"The farm has its limit of {FarmLimits.Jobs} jobs on record; delete some, or shorten --retention.");
        }

        Record(new JobSubmitted(id, spec, run, now));
        return null;
    }

    public Refusal? Control(string id, JobAction action, DateTimeOffset now)
    {
        if (Ledger.Find(id) is not { } job)
        {
            return Refusal.NoSuchJob(id);
        }

        switch (action, job.State)
        {
            case (JobAction.Pause, JobState.Queued or JobState.Running):
                Record(new JobPaused(id));
                return null;
            case (JobAction.Resume, JobState.Paused):
                Record(new JobResumed(id));
                return null;
            case (JobAction.Cancel, JobState.Queued or JobState.Running or JobState.Paused):
                Record(new JobCancelled(id, now));
                return null;
            case (JobAction.Pause, JobState.Paused) or (JobAction.Cancel, JobState.Cancelled):
            case (JobAction.Resume or JobAction.Retry, JobState.Queued or JobState.Running):
                return null;
            default:
                return Refusal.WrongState(job, action);
        }
    }

    /// <summary>A job that has failed or been cancelled keeps the priority for its retry.</summary>
    public Refusal? Prioritize(string id, int priority)
    {
        Job? job = Ledger.Find(id);
        if (job is null or { State: JobState.Done })
        {
            return job is null
                ? Refusal.NoSuchJob(id)
                : new Refusal(ProblemCodes.WrongState, $"Job {id} is done, so it has no turn to wait for.");
        }

        if (job.Priority != priority)
        {
            Record(new JobPrioritized(id, priority));
        }

        return null;
    }

    /// <summary>Starts a job from the beginning, unless it has been restarted or has ended since it was <paramref name="seen"/>.</summary>
    public Refusal? Restart(Job seen, Run run)
    {
        if (IsStill(seen))
        {
            Record(new JobRestarted(seen.Id, run));
        }

        return Ledger.Find(seen.Id) is null ? Refusal.NoSuchJob(seen.Id) : null;
    }

    /// <summary>Fails an <see cref="Outdated"/> job that this engine cannot plan.</summary>
    public void Abandon(Job seen, string error, DateTimeOffset now)
    {
        if (IsStill(seen))
        {
            Record(new JobFailed(seen.Id, error, now));
        }
    }

    public Refusal? Delete(string id)
    {
        if (Ledger.Find(id) is null)
        {
            return Refusal.NoSuchJob(id);
        }

        Record(new JobDeleted(id));
        return null;
    }

    private bool IsStill(Job seen) => Ledger.Find(seen.Id) is { } job && job.Run.Id == seen.Run.Id && job.HasEnded == seen.HasEnded;
}
