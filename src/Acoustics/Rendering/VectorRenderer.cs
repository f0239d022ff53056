using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The renderer at one vector width. It lends each calling thread a set of buffers.</summary>
internal sealed class VectorRenderer<T> : Renderer
    where T : unmanaged, ILanes<T>
{
    private readonly PreparedScene<T> _prepared;
    private readonly ResponseCache _responses = new();
    private readonly List<BlockRenderer<T>> _idle = [];

    public VectorRenderer(Scene scene)
        : base(scene) => _prepared = new PreparedScene<T>(scene, Grid);

    public override void RenderEarly(Range sources, int block, Span<float> paths, Span<float> send)
    {
        BlockRenderer<T> renderer = TakeIdle(sources) ?? new BlockRenderer<T>(_prepared, _responses);
        renderer.Render(sources, block, paths, send);
        lock (_idle)
        {
            _idle.Add(renderer);
        }
    }

    public override Reverberator? CreateReverberator() =>
        _prepared.Tail is { } tail ? new NetworkReverberator<T>(tail.CreateNetwork()) : null;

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
}
