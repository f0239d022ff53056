using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The renderer at one vector width. It lends each calling thread a set of buffers.</summary>
internal sealed class VectorRenderer<T> : Renderer
    where T : unmanaged, ILanes<T>
{
    private readonly Stage<T> _stage;
    private readonly List<BlockRenderer<T>> _idle = [];

    /// <summary>Lazy, because a node that is given only early tasks never needs the tail designed.</summary>
    private readonly Lazy<Func<Reverberator>>? _makeReverberator;

    public VectorRenderer(Scene scene)
        : base(scene)
    {
        _stage = new Stage<T>(scene, Grid);
        _makeReverberator = _stage.TailTiming is { } timing ? new(() => DesignTail(scene.Room!.Tail!.Type, timing)) : null;
    }

    public override void RenderEarly(Range sources, int block, Span<float> paths, Span<float> send)
    {
        BlockRenderer<T> renderer = TakeIdle(sources) ?? new BlockRenderer<T>(_stage);
        renderer.Render(sources, block, paths, send);
        lock (_idle)
        {
            _idle.Add(renderer);
        }
    }

    public override Reverberator? CreateReverberator() => _makeReverberator?.Value();

    /// <summary>One that last had the same sources if there is one, and else the one that has been idle longest.</summary>
    private BlockRenderer<T>? TakeIdle(Range sources)
    {
        lock (_idle)
        {
            int index = _idle.Count - 1;
            while (index > 0 && !(_idle[index].Group is { } group && group.Equals(sources)))
            {
                index--;
            }

            if (index < 0)
            {
                return null;
            }

            BlockRenderer<T> renderer = _idle[index];
            _idle.RemoveAt(index);
            return renderer;
        }
    }

    private Func<Reverberator> DesignTail(TailType type, TailTiming timing)
    {
        var matrix = new FilterMatrix<T>(_stage.Receiver.DiffuseFilters(Grid.History), Grid.Hop, _stage.Fft);
        if (type == TailType.Schroeder)
        {
            var combs = new SchroederDesign(timing, Grid.SampleRate, matrix.Inputs);
            return () => new SchroederReverberator<T>(combs, matrix, Grid.BlockLength);
        }

        var network = new FdnDesign(timing, Grid.SampleRate, matrix.Inputs);
        return () => new FdnReverberator<T>(network, matrix, Grid.BlockLength);
    }
}
