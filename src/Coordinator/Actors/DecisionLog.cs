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
            log.Log(notice.Level, "{Notice}", notice.Text);
        }
    }

    private static Notice Information(string text) => new(LogLevel.Information, text);

    private static Notice? Describe(FarmEvent fact) => fact switch
    {
        JobSubmitted submitted =>
            Information($"Job {fact.JobId} submitted: {submitted.Spec.Name}, {submitted.Run.Plan.TaskCount} task(s)."),
        JobPaused => Information($"Job {fact.JobId} paused."),
        JobResumed => Information($"Job {fact.JobId} resumed."),
        JobPrioritized prioritized => Information($"Job {fact.JobId} now has priority {prioritized.Priority}."),
        JobReopened => Information($"Job {fact.JobId} has a range to render again."),
        JobFinished or RangesFinished => Information($"Job {fact.JobId} done."),
        JobFailed failed => new(LogLevel.Warning, $"Job {fact.JobId} failed: {failed.Error}"),
        JobCancelled => Information($"Job {fact.JobId} cancelled."),
        JobRestarted => Information($"Job {fact.JobId} starts again."),
        JobDeleted => Information($"Job {fact.JobId} deleted."),
        _ => null,
    };
}
