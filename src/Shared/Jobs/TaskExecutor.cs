using System.Collections.Concurrent;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Shared.Jobs;

/// <summary>
/// Runs the tasks of one job, on this machine or on a node. It is thread-safe, prepares the scene on first use, and
/// works a block at a time, so its memory does not depend on the segment's length.
/// </summary>
public sealed class TaskExecutor(Scene scene, JobPlan plan)
{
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
                Early(task.Group, blocks, outputs);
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

    private void Early(int group, IEnumerable<int> blocks, IReadOnlyList<Stream> outputs)
    {
        Range sources = (scene.Sources.Count * group / plan.Groups)..(scene.Sources.Count * (group + 1) / plan.Groups);
        using PooledFloats paths = new(_grid.PathsLength), send = new(_grid.BlockLength);
        foreach (int block in blocks)
        {
            _renderer.Value.RenderEarly(sources, block, paths.Span, send.Span);
            outputs[0].WriteFloats(paths.Span);
            if (plan.HasReverb)
            {
                outputs[1].WriteFloats(send.Span);
            }
        }
    }

    /// <summary>The inputs are each group's outputs in turn: its paths, and its send if there is one.</summary>
    private void Mix(IEnumerable<int> blocks, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs)
    {
        using PooledFloats sums = new(_grid.PathsLength), addends = new(_grid.PathsLength);
        foreach (int _ in blocks)
        {
            for (int part = 0; part < outputs.Count; part++)
            {
                int length = part == 0 ? _grid.PathsLength : _grid.BlockLength;
                Span<float> sum = sums.Span[..length], addend = addends.Span[..length];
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
        inputs.ElementAtOrDefault(1)?.ReadFloats(reverberator.State);
        using PooledFloats send = new(_grid.BlockLength), reverb = new(_grid.Channels * _grid.BlockLength);
        foreach (int block in blocks)
        {
            inputs[0].ReadFloats(send.Span);
            reverberator.Process(block, send.Span, reverb.Span);
            outputs[0].WriteFloats(reverb.Span);
        }

        outputs.ElementAtOrDefault(1)?.WriteFloats(reverberator.State);
        _idleReverberators.Enqueue(reverberator);
    }
}
