using RenderFarm.Acoustics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Jobs.Datasets;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Rendering;

/// <summary>Reads and plans an uploaded scene, so that only jobs which can run reach the journal.</summary>
internal sealed class JobIntake(FarmStore store)
{
    /// <summary>Every page of jobs carries their paths.</summary>
    private const int MaxPathLength = 255;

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
        (JobPlan plan, double duration) = await Task.Factory.StartNew(
            () => bundle.Corpus is null ? PlanScene(bundle, request) : PlanRecipe(bundle, request),
            cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (plan.TaskCount > FarmLimits.TasksPerJob)
        {
            throw new InputException(
                $"{bundle.FileName}: {plan.TaskCount} tasks, where a job may have {FarmLimits.TasksPerJob}; use a longer --segment.");
        }

        var spec = new JobSpec(bundle.FileName, request.Scene, request.SegmentSeconds, request.Priority, duration)
        {
            Path = request.Path is { Length: > MaxPathLength } path ? $"...{path[^MaxPathLength..]}" : request.Path,
            Clips = request.Clips,
        };
        return (spec, new Run(Guid.NewGuid(), plan, Engine.Version));
    }

    /// <summary>Plans a job anew, since the engine may have changed since it was submitted.</summary>
    /// <inheritdoc cref="PlanAsync"/>
    public async Task<Run> ReplanAsync(Job job, CancellationToken cancel) =>
        (await PlanAsync(new(job.Spec.Scene, job.Spec.SegmentSeconds, job.Spec.Priority) { Clips = job.Spec.Clips }, cancel)).Run;

    private (JobPlan, double) PlanScene(SceneBundle bundle, JobRequest request)
    {
        Scene scene = request.Clips is null
            ? Scenes.Read(bundle)
            : throw new InputException($"{bundle.FileName}: this is a scene, so it has no `clips`; leave them out.");
        return (JobPlanner.PlanForFarm(scene, request.SegmentSeconds), scene.Duration);
    }

    private (JobPlan, double) PlanRecipe(SceneBundle bundle, JobRequest request)
    {
        (ClipDrawer drawer, ISceneFiles files) = Scenes.ReadRecipe(bundle);
        (int first, int end, bool releases) = request.Clips ?? new ClipRequest(0, drawer.Recipe.Count);
        return first >= 0 && first < end && end <= drawer.Recipe.Count && request.SegmentSeconds is null
            ? RangePlanner.Plan(drawer, files, new ClipRange(first, end), releases, FarmLimits.TasksPerJob)
            : throw new InputException($"{bundle.FileName}: ask for some of its {drawer.Recipe.Count} clips, and for no segment length.");
    }
}
