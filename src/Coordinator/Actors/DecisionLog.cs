using Microsoft.Extensions.Logging;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Scheduling;

namespace RenderFarm.Coordinator.Actors;

/// <summary>A line for each turn in a job's life and for each thing that goes wrong; none for tasks that go well.</summary>
internal static class DecisionLog
{
    public static void Write(Decision decision, ILogger log)
    {
        foreach (Notice notice in decision.Notices.Concat(decision.Events.Select(Describe).OfType<Notice>()))
        {
            log.Log(notice.IsTrouble ? LogLevel.Warning : LogLevel.Information, "{Notice}", notice.Text);
        }
    }

    private static Notice? Describe(FarmEvent fact) => fact switch
    {
        JobSubmitted submitted => new($"Job {fact.JobId} submitted: {submitted.Spec.Name}, {submitted.Run.Plan.TaskCount} task(s)."),
        JobPaused => new($"Job {fact.JobId} paused."),
        JobResumed => new($"Job {fact.JobId} resumed."),
        JobPrioritized prioritized => new($"Job {fact.JobId} now has priority {prioritized.Priority}."),
        JobFinished => new($"Job {fact.JobId} done."),
        JobFailed failed => new($"Job {fact.JobId} failed: {failed.Error}", IsTrouble: true),
        JobCancelled => new($"Job {fact.JobId} cancelled."),
        JobRestarted => new($"Job {fact.JobId} starts again."),
        JobDeleted => new($"Job {fact.JobId} deleted."),
        _ => null,
    };
}
