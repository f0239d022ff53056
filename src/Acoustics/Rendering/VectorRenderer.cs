using System.Collections.Concurrent;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The renderer at one vector width. It lends each calling thread a set of buffers.</summary>
internal sealed class VectorRenderer<T> : Renderer
    where T : unmanaged, ILanes<T>
{
    private readonly Stage<T> _stage;
    private readonly ConcurrentQueue<BlockRenderer<T>> _idle = new();
    private readonly Lazy<(FdnDesign Network, DiffuseMatrix<T> Matrix)>? _tail;

    public VectorRenderer(Scene scene)
        : base(scene)
    {
        _stage = new Stage<T>(scene, Grid);
        if (_stage.TailTiming is { } timing)
        {
            // Lazy, because a node that is given only early tasks never needs it.
            _tail = new(() =>
            {
                var matrix = new DiffuseMatrix<T>(_stage.Receiver.DiffuseFilters, Grid.Hop, _stage.Fft);
                return (new FdnDesign(timing, Grid.SampleRate, matrix.Inputs), matrix);
            });
        }
    }

    public override void RenderEarly(Range sources, int block, Span<float> paths, Span<float> send)
    {
        BlockRenderer<T> renderer = _idle.TryDequeue(out BlockRenderer<T>? idle) ? idle : new BlockRenderer<T>(_stage);
        renderer.Render(_stage.Sources.AsSpan(sources), block, paths, send);
        _idle.Enqueue(renderer);
    }

    public override Reverberator? CreateReverberator() =>
        _tail is null ? null : new FdnReverberator<T>(_tail.Value.Network, _tail.Value.Matrix, Grid.BlockLength);
}
