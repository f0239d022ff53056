using RenderFarm.Shared.Api;
using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Jobs;

namespace RenderFarm.Coordinator.Ledger;

/// <summary>What a client asked for.</summary>
/// <param name="Duration">The length of the audio in seconds.</param>
internal sealed record JobSpec(string Name, BlobId Scene, double? SegmentSeconds, int Priority, double Duration);

/// <summary>
/// One attempt at a job. Leases and partial results belong to a run, so nothing from before a retry or an engine
/// upgrade can find its way into the output.
/// </summary>
internal sealed record Run(Guid Id, JobPlan Plan, int Engine);

/// <param name="Number">Counts up with each submission.</param>
/// <param name="TasksDoneAtEnd">All that is kept of a run's progress once the job has ended.</param>
/// <param name="NewPriority">Apart from the spec, so that repeating the submission still finds it the same.</param>
internal sealed record Job(
    string Id,
    long Number,
    JobSpec Spec,
    Run Run,
    DateTimeOffset SubmittedAt,
    JobState State = JobState.Queued,
    DateTimeOffset? StartedAt = null,
    DateTimeOffset? EndedAt = null,
    long TasksDoneAtEnd = 0,
    string? Error = null,
    string? ErrorCode = null,
    JobResult? Result = null,
    int? NewPriority = null)
{
    public int Priority => NewPriority ?? Spec.Priority;

    public bool HasEnded => EndedAt is not null;
}
