using RenderFarm.Shared.Api;
using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Jobs;

namespace RenderFarm.Coordinator.Ledger;

/// <summary>What goes into the database. Every later version must be able to read it.</summary>
internal interface IJournaled;

/// <summary>A fact about a job. Leases and nodes are not among them: nodes tell a new coordinator what they hold.</summary>
internal abstract record FarmEvent(string JobId) : IJournaled;

internal sealed record JobSubmitted(string JobId, JobSpec Spec, Run Run, DateTimeOffset At) : FarmEvent(JobId);

internal sealed record JobStarted(string JobId, DateTimeOffset At) : FarmEvent(JobId);

internal sealed record TaskFinished(string JobId, TaskId Task, IReadOnlyList<BlobId> Outputs) : FarmEvent(JobId);

/// <summary>One of the task's outputs is missing or corrupt.</summary>
internal sealed record TaskUndone(string JobId, TaskId Task) : FarmEvent(JobId);

internal sealed record JobPaused(string JobId) : FarmEvent(JobId);

internal sealed record JobResumed(string JobId) : FarmEvent(JobId);

internal sealed record JobPrioritized(string JobId, int Priority) : FarmEvent(JobId);

internal sealed record JobFinished(string JobId, JobResult Result, DateTimeOffset At) : FarmEvent(JobId);

internal sealed record JobFailed(string JobId, string Error, DateTimeOffset At, string? ErrorCode = null) : FarmEvent(JobId);

internal sealed record JobCancelled(string JobId, DateTimeOffset At) : FarmEvent(JobId);

internal sealed record JobRestarted(string JobId, Run Run) : FarmEvent(JobId);

internal sealed record JobDeleted(string JobId) : FarmEvent(JobId);

internal sealed record FarmSnapshot(long LastNumber, IReadOnlyList<JobSnapshot> Jobs) : IJournaled;

internal sealed record JobSnapshot(Job Job, IReadOnlyList<FinishedTask> Tasks);

internal sealed record FinishedTask(TaskId Task, IReadOnlyList<BlobId> Outputs);
