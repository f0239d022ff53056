using RenderFarm.Acoustics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Formats;
using RenderFarm.Jobs;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Rendering;

/// <summary>Reads and plans an uploaded scene, so that only jobs which can run reach the journal.</summary>
internal sealed class JobIntake(FarmStore store)
{
    /// <summary>Blocks while it reads blobs.</summary>
    public SceneBundleReader Scenes { get; } =
        new(id => store.ReadAllBytesAsync(BlobKey.Input(id), CancellationToken.None).GetAwaiter().GetResult(), chunksInMemory: 4);

    /// <returns>Null if the priority is in range.</returns>
    public static string? CheckPriority(int priority) => priority is < -FarmLimits.Priority or > FarmLimits.Priority
        ? $"The priority is {priority}; choose one from -{FarmLimits.Priority} to {FarmLimits.Priority}."
        : null;

    /// <exception cref="InputException">The scene or the request is wrong, or over a limit.</exception>
    /// <exception cref="BlobLostException">Something that the scene needs is not in the store.</exception>
    public async Task<(JobSpec Spec, Run Run)> PlanAsync(JobRequest request, CancellationToken cancel)
    {
        if (CheckPriority(request.Priority) is { } fault)
        {
            throw new InputException(fault);
        }

        if (request.SegmentSeconds is { } seconds && !(seconds > 0 && double.IsFinite(seconds)))
        {
            throw new InputException($"The segment length is {seconds}; give a positive number of seconds.");
        }

        SceneBundle bundle = SceneBundle.Parse(await store.ReadAllBytesAsync(BlobKey.Input(request.Scene), cancel));
        if (await store.FindMissingAsync(bundle.Blobs.Append(request.Scene), cancel) is [BlobId missing, ..])
        {
            throw new BlobLostException(BlobKey.Input(missing));
        }

        // Not on the thread pool, which the actors and the heartbeats need.
        Scene scene =
            await Task.Factory.StartNew(() => Scenes.Read(bundle), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        JobPlan plan = JobPlanner.Plan(scene, request.SegmentSeconds);
        if (plan.TaskCount > FarmLimits.TasksPerJob)
        {
            throw new InputException(
                $"{bundle.FileName}: {plan.TaskCount} tasks, where a job may have {FarmLimits.TasksPerJob}; use a longer --segment.");
        }

        var spec = new JobSpec(bundle.FileName, request.Scene, request.SegmentSeconds, request.Priority, scene.Duration);
        return (spec, new Run(Guid.NewGuid(), plan, Engine.Version));
    }

    /// <summary>Plans a job anew, since the engine may have changed since it was submitted.</summary>
    /// <inheritdoc cref="PlanAsync"/>
    public async Task<Run> ReplanAsync(Job job, CancellationToken cancel) =>
        (await PlanAsync(new JobRequest(job.Spec.Scene, job.Spec.SegmentSeconds, job.Spec.Priority), cancel)).Run;
}
