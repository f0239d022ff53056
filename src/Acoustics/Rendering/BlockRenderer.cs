using System.Numerics.Tensors;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The hot loop, and one thread's buffers for it. Nothing carries over from one block to the next.</summary>
/// <remarks>
/// A path is read from its source once for each ear, at its exact moving delay, and transformed a hop at a time. Each
/// hop is filtered twice, by the walls, air and HRTF of the nodes at its two ends, and added to all other paths' in the
/// frequency domain. Only those sums are transformed back and cross-faded, which is the same as changing every path's
/// filter a little with each sample. A path runs through the whole block before the next, so its HRTFs stay in the cache.
/// </remarks>
internal sealed unsafe class BlockRenderer<T>(Stage<T> stage)
    where T : unmanaged, ILanes<T>
{
    private const int OwnNodes = BlockGrid.NodesPerBlock;
    private const int Margin = PathTracer<T>.Margin;
    private const int Hops = PathTracer<T>.Nodes - 1;

    private readonly BlockGrid _grid = stage.Grid;
    private readonly PathTracer<T> _tracer = new(stage);
    private readonly PathNode[] _nodes = new PathNode[PathTracer<T>.Nodes];
    private readonly DelayReader<T> _reader = new(stage.Grid.Hop);
    private readonly AlignedBuffer _heard = new(stage.Receiver.Feeds * Hops * stage.Grid.Hop);
    private readonly AlignedBuffer _spectra = new((OwnNodes + 1) * stage.Grid.FrameSize);

    /// <summary>For each node and channel, the spectra of the hop before and the hop after.</summary>
    private readonly AlignedBuffer _sums = new(OwnNodes * stage.Grid.Channels * 2 * stage.Grid.FrameSize);

    /// <summary>A triangle over two hops. Neighbouring nodes' gains sum to 1.</summary>
    private readonly float[] _fades = [.. Enumerable.Range(0, 2 * stage.Grid.Hop).Select(i => 1 - Math.Abs(1 - ((float)i / stage.Grid.Hop)))];

    public void Render(ReadOnlySpan<Emitter> sources, int block, Span<float> paths, Span<float> send)
    {
        _sums.Span.Clear();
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
                ReadFeeds();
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

        FadeTogether(paths);
    }

    /// <summary>The feeds take turns hop by hop, since they read nearly the same samples of the source.</summary>
    private void ReadFeeds()
    {
        for (int hop = 0; hop < Hops; hop++)
        {
            for (int feed = 0; feed < stage.Receiver.Feeds; feed++)
            {
                ReadHop(hop, feed, hop == 0 ? _grid.Hop - _grid.History : 0, hop == Hops - 1 ? _grid.Lookahead : _grid.Hop);
            }
        }
    }

    /// <summary>All transforms come before all products: each has tables that fill most of the first-level cache.</summary>
    private void AddFeed(int feed, float* walls)
    {
        int size = _grid.FrameSize;
        for (int frame = 0; frame <= OwnNodes; frame++)
        {
            stage.Fft.Forward(Heard(feed, frame + 1) - _grid.History, _spectra.Start + (frame * size));
        }

        for (int i = 0; i < OwnNodes; i++)
        {
            ref readonly PathNode node = ref _nodes[Margin + i];
            float* before = _spectra.Start + (i * size), sums = _sums.Start + (i * _grid.Channels * 2 * size);
            stage.Receiver.Add(feed, node.Pickup, stage.Air.Over(node.Distance, walls), before, before + size, sums);
        }
    }

    private void AddSend(Span<float> send)
    {
        for (int hop = 1; hop <= OwnNodes; hop++)
        {
            ReadHop(hop, 0, 0, _grid.Hop);
        }

        Samples.Add(send, _heard.Span.Slice(_grid.Hop, _grid.BlockLength));
    }

    private void ReadHop(int hop, int feed, int from, int to)
    {
        ref readonly PathNode start = ref _nodes[hop], end = ref _nodes[hop + 1];
        Cubic position = start.PositionTo(end).Plus(-start.Pickup.DelayOf(feed), -end.Pickup.DelayOf(feed));
        _reader.Read(position, start.GainTo(end), Heard(feed, hop), from, to);
    }

    /// <summary>Hop h runs from node h to node h + 1.</summary>
    private float* Heard(int feed, int hop) => _heard.Start + (((feed * Hops) + hop) * _grid.Hop);

    private void FadeTogether(Span<float> paths)
    {
        (int hop, int size) = (_grid.Hop, _grid.FrameSize);
        paths[.._grid.PathsLength].Clear();
        for (int i = 0; i < OwnNodes * _grid.Channels * 2; i++)
        {
            (int node, int channel, int side) = (i / 2 / _grid.Channels, i / 2 % _grid.Channels, i % 2);
            stage.Fft.Inverse(_sums.Start + (i * size));
            Span<float> filtered = _sums.Span.Slice((i * size) + _grid.History, hop);
            TensorPrimitives.Multiply(filtered, _fades.AsSpan(side * hop, hop), filtered);
            Samples.Add(paths[((channel * (_grid.BlockLength + _grid.OverlapLength)) + ((node + side) * hop))..], filtered);
        }
    }
}
