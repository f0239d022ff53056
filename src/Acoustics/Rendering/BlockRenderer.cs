using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The hot loop, and one thread's buffers for it. Each path is read from its source once for each ear, windowed,
/// transformed, multiplied by its walls, air and HRTF, and added into one spectrum for each frame and channel; only
/// those are transformed back. A path runs through the whole block before the next begins, so that its HRTFs stay in
/// the cache. Nothing carries over from one block to the next.
/// </summary>
internal sealed unsafe class BlockRenderer<T>(Stage<T> stage)
    where T : unmanaged, ILanes<T>
{
    private const int Frames = BlockGrid.FramesPerBlock;

    private readonly BlockGrid _grid = stage.Grid;
    private readonly PathTracer<T> _tracer = new(stage);
    private readonly PathNode[] _nodes = new PathNode[PathTracer<T>.Nodes];
    private readonly DelayReader<T> _reader = new(stage.Grid.Hop);
    private readonly TriangleWindow<T> _window = new(stage.Grid.Guard, stage.Grid.Hop, stage.Grid.FrameSize);
    private readonly AlignedBuffer _hops = new(2 * stage.Grid.Hop);
    private readonly AlignedBuffer _frame = new(stage.Grid.FrameSize);
    private readonly AlignedBuffer _filter = new(stage.Grid.FrameSize);

    /// <summary>For each frame, each channel's spectrum.</summary>
    private readonly AlignedBuffer _sums = new(Frames * stage.Grid.Channels * stage.Grid.FrameSize);

    public void Render(ReadOnlySpan<Emitter> sources, int block, Span<float> paths, Span<float> send)
    {
        _sums.Span.Clear();
        paths[.._grid.PathsLength].Clear();
        if (stage.TailTiming is not null)
        {
            send[.._grid.BlockLength].Clear();
        }

        _tracer.BeginBlock(block);
        foreach (Emitter source in sources)
        {
            (double first, double last) = _tracer.BeginSource(source);
            if (!_reader.Load(source.Signal, first, last))
            {
                continue;
            }

            foreach (Route route in stage.Routes)
            {
                _tracer.TracePath(source, route.Image, _nodes);
                for (int feed = 0; feed < stage.Receiver.Feeds; feed++)
                {
                    AddFeed(feed, route.Walls.Start);
                }
            }

            if (stage.TailTiming is { } timing)
            {
                _tracer.TraceSend(source, timing, _nodes);
                AddSend(send);
            }
        }

        OverlapFrames(paths);
    }

    private void AddFeed(int feed, float* walls)
    {
        float* rising = _hops.Start, falling = rising + _grid.Hop, frame = _frame.Start;
        float* filter = stage.Air is null ? walls : _filter.Start;
        ReadHop(0, feed, rising);
        for (int i = 0; i < Frames; i++)
        {
            ref readonly PathNode node = ref _nodes[i + 1];
            ReadHop(i + 1, feed, falling);
            _window.Apply(rising, falling, frame);
            stage.Fft.Forward(frame);
            stage.Air?.Apply(filter, walls, node.Distance);
            stage.Receiver.Add(feed, node.Pickup, frame, filter, _sums.Start + (i * _grid.Channels * _grid.FrameSize));

            float* spent = rising;
            rising = falling;
            falling = spent;
        }
    }

    /// <summary>The send's block starts at the first node, so it runs a guard's length ahead of the paths' block.</summary>
    private void AddSend(Span<float> send)
    {
        for (int i = 0; i < Frames; i++)
        {
            ReadHop(i, 0, _hops.Start);
            Samples.Add(send[(i * _grid.Hop)..], _hops.Span[.._grid.Hop]);
        }
    }

    private void ReadHop(int hop, int feed, float* output)
    {
        ref readonly PathNode from = ref _nodes[hop], to = ref _nodes[hop + 1];
        _reader.Read(from.PositionTo(to).Plus(-from.Pickup.DelayOf(feed), -to.Pickup.DelayOf(feed)), from.GainTo(to), output);
    }

    private void OverlapFrames(Span<float> paths)
    {
        for (int i = 0; i < Frames * _grid.Channels; i++)
        {
            (int frame, int channel) = Math.DivRem(i, _grid.Channels);
            stage.Fft.Inverse(_sums.Start + (i * _grid.FrameSize));
            Samples.Add(
                paths[((channel * (_grid.BlockLength + _grid.OverlapLength)) + (frame * _grid.Hop))..],
                _sums.Span.Slice(i * _grid.FrameSize, _grid.FrameSize));
        }
    }
}
