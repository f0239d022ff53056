using System.Collections.Concurrent;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Jobs;

/// <summary>
/// Runs the tasks of one job, on this machine or on a node. It is thread-safe, prepares the scene on first use, and
/// works a few blocks at a time, so its memory does not depend on the segment's length.
/// </summary>
internal sealed class TaskExecutor(Scene scene, JobPlan plan)
{
    private const int BlocksPerPass = 16;

    private readonly Lazy<int> _sourcesPerPass = new(() => JobPlanner.SourcesPerPass(scene));
    private readonly Lazy<Renderer> _renderer = new(() => Renderer.For(scene));
    private readonly ConcurrentQueue<Reverberator> _idleReverberators = new();
    private readonly BlockGrid _grid = new(scene);

    /// <param name="inputs">One for each of <see cref="JobPlan.InputsOf"/>, read from start to end.</param>
    /// <param name="outputs">One for each of <see cref="JobPlan.OutputsOf"/>, written from start to end.</param>
    public void Run(TaskId task, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs, CancellationToken cancellation)
    {
        PartStream.ReadHeaders(plan, plan.InputsOf(task), inputs);
        PartStream.WriteHeaders(plan, plan.OutputsOf(task), outputs);
        IEnumerable<int> blocks = Blocks(task.Segment, cancellation);
        switch (task.Kind)
        {
            case TaskKind.Early:
                Early(task.Group, blocks, outputs, cancellation);
                break;
            case TaskKind.Mix:
                Mix(blocks, inputs, outputs);
                break;
            default:
                Late(blocks, inputs, outputs);
                break;
        }
    }

    private IEnumerable<int> Blocks(int segment, CancellationToken cancellation)
    {
        (int first, int count) = plan.BlocksOf(segment);
        for (int block = first; block < first + count; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return block;
        }
    }

    /// <summary>
    /// A few sources go through several blocks before the next few do, so their recordings stay in memory however large the
    /// group is. Every block is the sum of the same passes in the same order, wherever a stretch of blocks begins.
    /// </summary>
    private void Early(int group, IEnumerable<int> blocks, IReadOnlyList<Stream> outputs, CancellationToken cancellation)
    {
        int first = scene.Sources.Count * group / plan.Groups;
        int end = scene.Sources.Count * (group + 1) / plan.Groups;
        int passes = JobPlanner.PassesOver(end - first, _sourcesPerPass.Value);
        int blocksAtOnce = passes > 1 ? BlocksPerPass : 1;
        int pathsLength = _grid.PathsLength;
        int length = pathsLength + _grid.BlockLength;
        int used = plan.HasReverb ? length : pathsLength;
        using PooledFloats sums = new(blocksAtOnce * length);
        using PooledFloats addend = new(length);
        foreach (int[] stretch in blocks.Chunk(blocksAtOnce))
        {
            for (int pass = 0; pass < passes; pass++)
            {
                int passStart = first + ((end - first) * pass / passes);
                int passEnd = first + ((end - first) * (pass + 1) / passes);
                for (int index = 0; index < stretch.Length; index++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Span<float> sum = sums.Span.Slice(index * length, length);
                    Span<float> rendered = pass == 0 ? sum : addend.Span;
                    _renderer.Value.RenderEarly(passStart..passEnd, stretch[index], rendered[..pathsLength], rendered[pathsLength..]);
                    if (pass > 0)
                    {
                        Samples.Add(sum[..used], rendered[..used]);
                    }
                }
            }

            for (int index = 0; index < stretch.Length; index++)
            {
                outputs[0].WriteFloats(sums.Span.Slice(index * length, pathsLength));
                if (plan.HasReverb)
                {
                    outputs[1].WriteFloats(sums.Span.Slice((index * length) + pathsLength, _grid.BlockLength));
                }
            }
        }
    }

    /// <summary>The inputs are each group's outputs in turn: its paths, and its send if there is one.</summary>
    private void Mix(IEnumerable<int> blocks, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs)
    {
        using PooledFloats sums = new(_grid.PathsLength);
        using PooledFloats addends = new(_grid.PathsLength);
        foreach (int _ in blocks)
        {
            for (int part = 0; part < outputs.Count; part++)
            {
                int length = part == 0 ? _grid.PathsLength : _grid.BlockLength;
                Span<float> sum = sums.Span[..length];
                Span<float> addend = addends.Span[..length];
                sum.Clear();
                for (int input = part; input < inputs.Count; input += outputs.Count)
                {
                    inputs[input].ReadFloats(addend);
                    Samples.Add(sum, addend);
                }

                outputs[part].WriteFloats(sum);
            }
        }
    }

    /// <summary>The first segment has no state to restore, and the last has none to hand on.</summary>
    private void Late(IEnumerable<int> blocks, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs)
    {
        Reverberator reverberator = _idleReverberators.TryDequeue(out Reverberator? idle) ? idle : _renderer.Value.CreateReverberator()!;
        reverberator.State.Clear();
        if (inputs is [_, Stream earlierState])
        {
            earlierState.ReadFloats(reverberator.State);
        }

        using PooledFloats send = new(_grid.BlockLength);
        using PooledFloats reverb = new(_grid.Channels * _grid.BlockLength);
        foreach (int block in blocks)
        {
            inputs[0].ReadFloats(send.Span);
            reverberator.Process(block, send.Span, reverb.Span);
            outputs[0].WriteFloats(reverb.Span);
        }

        if (outputs is [_, Stream laterState])
        {
            laterState.WriteFloats(reverberator.State);
        }

        _idleReverberators.Enqueue(reverberator);
    }
}
