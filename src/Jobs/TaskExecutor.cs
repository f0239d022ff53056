using System.Collections.Concurrent;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Jobs;

/// <summary>
/// Runs the tasks of one job, on this machine or on a node. It is thread-safe, prepares the scene on first use, and
/// works a few blocks at a time, so its memory does not depend on the segment's length.
/// </summary>
internal sealed class TaskExecutor : ITaskExecutor
{
    private const int BlocksPerPass = 16;

    private readonly JobPlan _plan;
    private readonly BusLayout _layout;
    private readonly Receiver[] _receivers;

    public TaskExecutor(Scene scene, JobPlan plan)
    {
        _plan = plan;
        _layout = BusLayout.Of(scene);
        _receivers = [.. _layout.Receivers.Select(receiver => new Receiver(receiver))];
    }

    public void Run(TaskId task, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs, CancellationToken cancellation)
    {
        PartStream.ReadHeaders(_plan, _plan.InputsOf(task), inputs);
        PartStream.WriteHeaders(_plan, _plan.OutputsOf(task), outputs);
        IEnumerable<int> blocks = Blocks(task.Segment, cancellation);
        foreach (Bus bus in _layout.Buses)
        {
            switch (task.Kind)
            {
                case TaskKind.Early when _plan.ReverbInEarly:
                    EarlyAndLate(bus, blocks, outputs, cancellation);
                    break;
                case TaskKind.Early when SourcesOf(bus, task.Group) is (var first, > 0 and var count):
                    Early(bus, first, count, blocks, outputs, cancellation);
                    break;
                case TaskKind.Mix:
                    Mix(bus, blocks, inputs, outputs);
                    break;
                case TaskKind.Late when bus.HasReverb:
                    Late(bus, blocks, inputs, outputs);
                    break;
            }
        }
    }

    private (int First, int Count) SourcesOf(Bus bus, int group) =>
        bus.SourcesAmong(FirstVoiceOf(group), FirstVoiceOf(group + 1));

    private int FirstVoiceOf(int group) => (int)((long)_layout.Voices * group / _plan.Groups);

    private IEnumerable<int> Blocks(int segment, CancellationToken cancellation)
    {
        (int first, int count) = _plan.BlocksOf(segment);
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
    private void Early(
        Bus bus, int first, int count, IEnumerable<int> blocks, IReadOnlyList<Stream> outputs, CancellationToken cancellation)
    {
        Receiver receiver = _receivers[bus.Receiver];
        BlockGrid grid = _layout.GridOf(bus);
        int passes = JobPlanner.PassesOver(count, receiver.SourcesPerPass.Value);
        int blocksAtOnce = passes > 1 ? BlocksPerPass : 1;
        int pathsLength = grid.PathsLength;
        int length = pathsLength + grid.BlockLength;
        int used = bus.HasReverb ? length : pathsLength;
        using PooledFloats sums = new(blocksAtOnce * length);
        using PooledFloats addend = new(length);
        foreach (int[] stretch in blocks.Chunk(blocksAtOnce))
        {
            for (int pass = 0; pass < passes; pass++)
            {
                Range sources = (first + (count * pass / passes))..(first + (count * (pass + 1) / passes));
                for (int index = 0; index < stretch.Length; index++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Span<float> sum = sums.Span.Slice(index * length, length);
                    Span<float> rendered = pass == 0 ? sum : addend.Span;
                    receiver.Renderer.Value.RenderEarly(sources, stretch[index], rendered[..pathsLength], rendered[pathsLength..]);
                    if (pass > 0)
                    {
                        Samples.Add(sum[..used], rendered[..used]);
                    }
                }
            }

            for (int index = 0; index < stretch.Length; index++)
            {
                outputs[0].WriteFloats(sums.Span.Slice(index * length, pathsLength));
                if (bus.HasReverb)
                {
                    outputs[1].WriteFloats(sums.Span.Slice((index * length) + pathsLength, grid.BlockLength));
                }
            }
        }
    }

    private void EarlyAndLate(Bus bus, IEnumerable<int> blocks, IReadOnlyList<Stream> outputs, CancellationToken cancellation)
    {
        using var send = new MemoryStream();
        Early(bus, bus.FirstSource, bus.Voices, blocks, [outputs[0], send], cancellation);
        if (bus.HasReverb)
        {
            send.Position = 0;
            Late(bus, blocks, [send], [outputs[1]]);
        }
    }

    /// <summary>The inputs are each group's outputs in turn: its paths, and its send if the job has a reverb.</summary>
    private void Mix(Bus bus, IEnumerable<int> blocks, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs)
    {
        BlockGrid grid = _layout.GridOf(bus);
        int[] groups = [.. Enumerable.Range(0, _plan.Groups).Where(group => SourcesOf(bus, group).Count > 0)];
        using PooledFloats sums = new(grid.PathsLength);
        using PooledFloats addends = new(grid.PathsLength);
        foreach (int _ in blocks)
        {
            for (int part = 0; part < (bus.HasReverb ? 2 : 1); part++)
            {
                int length = part == 0 ? grid.PathsLength : grid.BlockLength;
                Span<float> sum = sums.Span[..length];
                Span<float> addend = addends.Span[..length];
                sum.Clear();
                foreach (int group in groups)
                {
                    inputs[(group * outputs.Count) + part].ReadFloats(addend);
                    Samples.Add(sum, addend);
                }

                outputs[part].WriteFloats(sum);
            }
        }
    }

    /// <summary>The first segment has no state to restore, and the last has none to hand on.</summary>
    private void Late(Bus bus, IEnumerable<int> blocks, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs)
    {
        Receiver receiver = _receivers[bus.Receiver];
        BlockGrid grid = _layout.GridOf(bus);
        Reverberator reverberator =
            receiver.IdleReverberators.TryDequeue(out Reverberator? idle) ? idle : receiver.Renderer.Value.CreateReverberator()!;
        reverberator.State.Clear();
        if (inputs is [_, Stream earlierState])
        {
            earlierState.ReadFloats(reverberator.State);
        }

        using PooledFloats send = new(grid.BlockLength);
        using PooledFloats reverb = new(grid.Channels * grid.BlockLength);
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

        receiver.IdleReverberators.Enqueue(reverberator);
    }

    /// <summary>What all buses of one receiver share.</summary>
    private sealed class Receiver(Scene scene)
    {
        public Lazy<int> SourcesPerPass { get; } = new(() => JobPlanner.SourcesPerPass(scene));

        public Lazy<Renderer> Renderer { get; } = new(() => Acoustics.Rendering.Renderer.For(scene));

        public ConcurrentQueue<Reverberator> IdleReverberators { get; } = new();
    }
}
