using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Studio.Sound;

/// <summary>
/// A scene's buses at their physical level, block by block and in memory, from the tasks that `render` runs. It renders only a few
/// segments ahead of its reader.
/// </summary>
internal static class BusStream
{
    /// <summary>Short, since nothing is heard until the first segment is whole.</summary>
    private const int PlayedBlocksPerSegment = 2;

    /// <summary>The whole scene. Each block is valid until the next is taken.</summary>
    public static IEnumerable<BusBlock> Whole(Scene scene, int threads, CancellationToken cancellation)
    {
        Traces.PrepareAll(scene, cancellation);
        return Render(scene, JobPlanner.Plan(scene, segmentSeconds: null), threads, cancellation);
    }

    /// <summary>From the block that holds a frame.</summary>
    /// <param name="prerollBlocks">Null for as many as the reverberation takes to fall by 70 dB.</param>
    public static IEnumerable<BusBlock> From(Scene scene, long frame, int? prerollBlocks, CancellationToken cancellation)
    {
        Traces.PrepareAll(scene, cancellation);
        BusLayout layout = BusLayout.Of(scene);
        BlockGrid grid = layout.Grids[0];
        JobPlan whole = JobPlanner.Plan(scene, (double)PlayedBlocksPerSegment * grid.BlockLength / grid.SampleRate);
        int first = Math.Max(grid.BlockOf(frame) - (prerollBlocks ?? layout.Receivers.Max(PrerollBlocks)), 0);
        JobPlan plan = first == 0
            ? whole
            : whole with { FirstBlock = first, Blocks = grid.Blocks - first, EpochBlocks = null, RingOutBlocks = 0 };
        return Render(scene, plan, Environment.ProcessorCount, cancellation).SkipWhile(block => block.FirstFrame + block.Frames <= frame);
    }

    /// <summary>
    /// Half of the decay that `render --from` allows for. The other half is for a stretch that is 70 dB quieter than what came before
    /// it, which nobody would hear at the volume that suits the whole, and it would double the wait for the first sound.
    /// </summary>
    private static int PrerollBlocks(Scene receiver) => (Preroll.Blocks(receiver) + Preroll.FilterBlocks + 1) / 2;

    private static IEnumerable<BusBlock> Render(Scene scene, JobPlan plan, int threads, CancellationToken cancellation)
    {
        BusLayout layout = BusLayout.Of(scene);
        var executor = new TaskExecutor(scene, plan);
        var block = new BusBlock(layout);
        using var joiner = new BusJoiner(layout, plan, firstSegment: 0, scene.Frames, () => new MemoryStream());
        Dictionary<PartId, Stream> parts = [];
        Stream[] Take(IReadOnlyList<PartId> ids)
        {
            Stream[] taken = [.. ids.Select(id => parts[id])];
            ids.ToList().ForEach(id => parts.Remove(id));
            return taken;
        }

        using IEnumerator<TaskId> early =
            Enumerable.Range(0, plan.Segments).SelectMany(plan.TasksOf).Where(task => task.Kind == TaskKind.Early).GetEnumerator();
        var running = new Queue<Task<Stream[]>>();
        for (int segment = 0; segment < plan.Segments; segment++)
        {
            foreach (TaskId task in plan.TasksOf(segment))
            {
                while (running.Count < threads && early.MoveNext())
                {
                    TaskId ahead = early.Current;
                    running.Enqueue(Task.Run(() => Run(executor, plan, ahead, [], cancellation), cancellation));
                }

                Stream[] made = task.Kind == TaskKind.Early
                    ? running.Dequeue().GetAwaiter().GetResult()
                    : Run(executor, plan, task, Take(plan.InputsOf(task)), cancellation);
                foreach ((PartId id, Stream part) in plan.OutputsOf(task).Zip(made))
                {
                    parts[id] = part;
                }
            }

            foreach (BusBlock joined in joiner.Join(segment, Take(plan.AssemblyInputsOf(segment)), block))
            {
                yield return joined;
            }
        }
    }

    private static Stream[] Run(TaskExecutor executor, JobPlan plan, TaskId task, Stream[] inputs, CancellationToken cancellation)
    {
        Stream[] outputs = [.. plan.OutputsOf(task).Select(_ => new MemoryStream())];
        executor.Run(task, inputs, outputs, cancellation);
        Array.ForEach(outputs, output => output.Position = 0);
        return outputs;
    }
}
