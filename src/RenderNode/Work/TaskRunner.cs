using System.Diagnostics;
using BitFaster.Caching;
using RenderFarm.Client.Bundles;
using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Jobs.Datasets;
using RenderFarm.Shared;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;
using RenderFarm.Storage.Caching;

namespace RenderFarm.RenderNode.Work;

/// <summary>Takes one task from its inputs in the store to its outputs in the store. Only the rendering holds a thread.</summary>
internal sealed class TaskRunner : IDisposable
{
    private readonly IBlobStore _store;
    private readonly BlobCache _cache;
    private readonly SceneBundleReader _scenes;
    private readonly ICache<(BlobId Scene, JobPlan Plan), ITaskExecutor> _executors;
    private readonly RenderThreads _threads;

    // Late tasks are short, and each waits for the one before. Queueing each behind an early task would stall the chain.
    private readonly RenderThreads _lateThread = new(1, "late");
    private readonly CancellationTokenSource _disposed = new();

    public TaskRunner(int threads, BlobCache cache, IBlobStore store)
    {
        _cache = cache;
        _store = store;
        _threads = new RenderThreads(threads, "render");
        _executors = LruCache.Create<(BlobId, JobPlan), ITaskExecutor>(threads + 3);
        _scenes = new SceneBundleReader(id => ReadInputAsync(id).GetAwaiter().GetResult(), chunksInMemory: 16 + (16 * threads));
    }

    public double BusySeconds => _threads.BusySeconds;

    /// <param name="began">Is called when the task gets a thread.</param>
    /// <exception cref="OperationCanceledException">The task was cancelled; anything else is in the outcome.</exception>
    public async Task<TaskOutcome> RunAsync(Assignment assignment, Action began, CancellationToken cancel)
    {
        try
        {
            return await RenderAsync(assignment, began, cancel);
        }
        catch (Exception error)
        {
            cancel.ThrowIfCancellationRequested();

            // The executor prepares lazily, and may have kept the failure.
            _executors.TryRemove((assignment.Scene, assignment.Plan));
            return new TaskOutcome(assignment.Lease, [], 0, Fault.Of(error));
        }
    }

    public void Dispose()
    {
        _disposed.Cancel();
        _threads.Dispose();
        _lateThread.Dispose();
    }

    private async Task<TaskOutcome> RenderAsync(Assignment assignment, Action began, CancellationToken cancel)
    {
        ((_, Guid run, TaskId task), BlobId scene, JobPlan plan, _) = assignment;
        using DisposableList<Stream> inputs = [];
        foreach ((PartId part, BlobId blob) in plan.InputsOf(task).Zip(assignment.Inputs))
        {
            inputs.Add(await _cache.OpenAsync(new BlobKey(TaskScopes.OutputsOf(run, plan, part.Task), blob), cancel));
        }

        using DisposableList<IncomingFile> outputs = [];
        outputs.AddRange(plan.OutputsOf(task).Select(_ => _cache.NewFile()));

        TimeSpan elapsed = default;
        RenderThreads threads = task.Kind == TaskKind.Late ? _lateThread : _threads;
        await threads.RunAsync(Render, isUrgent: task.Kind == TaskKind.Mix, cancel);
        BlobId[] blobs = await Task.WhenAll(plan.OutputsOf(task).Zip(outputs, DeliverAsync));
        return new TaskOutcome(assignment.Lease, blobs, elapsed.TotalSeconds);

        void Render()
        {
            began();
            long start = Stopwatch.GetTimestamp();
            ITaskExecutor executor = _executors.GetOrAdd((scene, plan), _ => ExecutorFor(scene, plan));
            executor.Run(task, inputs, outputs, cancel);
            elapsed = Stopwatch.GetElapsedTime(start);
        }

        async Task<BlobId> DeliverAsync(PartId part, IncomingFile file)
        {
            BlobId id = await BlobId.OfAsync(file, cancel);
            await _store.WriteAsync(new BlobKey(TaskScopes.OutputsOf(run, plan, task), id), file, cancel);

            // The task that reads this part may well come to this node; assembly never does.
            if (!plan.AssemblyInputsOf(task.Segment).Contains(part))
            {
                _cache.Keep(file, id);
            }

            return id;
        }
    }

    private ITaskExecutor ExecutorFor(BlobId scene, JobPlan plan)
    {
        if (plan.Recipe is null)
        {
            return new TaskExecutor(_scenes.Read(scene), plan);
        }

        (ClipDrawer drawer, ISceneFiles files) = _scenes.ReadRecipe(scene);
        return new RangeExecutor(new ClipRenderer(drawer, () => files), plan);
    }

    private async Task<byte[]> ReadInputAsync(BlobId id)
    {
        await using Stream blob = await _cache.OpenAsync(BlobKey.Input(id), _disposed.Token);
        byte[] bytes = new byte[blob.Length];
        await blob.ReadExactlyAsync(bytes, _disposed.Token);
        return bytes;
    }
}
