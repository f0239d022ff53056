using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Renders sources by their paths and their scattered responses. One thread's.</summary>
internal sealed class SourceRenderer<T>(PreparedScene<T> scene, PathRenderer<T> pathRenderer)
    where T : unmanaged, ILanes<T>
{
    /// <summary>64 MB. Once the sources' states have filled this, the rest share one, and work everything out for each block.</summary>
    private const long MaxStateFloats = 16 << 20;

    private readonly ScatterRenderer<T>? _scatter = scene.Tail is null ? null : new ScatterRenderer<T>(scene.Tail, scene.Grid);

    /// <summary>By the source's place among those that are rendered together.</summary>
    private readonly List<SourceState<T>> _states = [];

    private readonly SourceState<T> _shared = new();

    /// <summary>Adds some sources into a block.</summary>
    public void Render(ReadOnlySpan<Emitter<T>> sources, int block, Span<float> paths, Span<float> send)
    {
        long floats = 0;
        pathRenderer.Begin(block);
        for (int i = 0; i < sources.Length; i++)
        {
            if (i == _states.Count && floats < MaxStateFloats)
            {
                _states.Add(new SourceState<T>());
            }

            SourceState<T> state = i < _states.Count ? _states[i] : _shared;
            pathRenderer.Add(sources[i], state.Samples);
            if (sources[i].Part != SoundPart.Direct)
            {
                _scatter?.Add(sources[i], state, block);
            }

            state.Samples.Trim();
            floats += state.Floats;
            if (floats > MaxStateFloats && i + 1 < _states.Count)
            {
                _states.RemoveRange(i + 1, _states.Count - i - 1);
            }
        }

        pathRenderer.Finish(paths);
        _scatter?.Finish(paths, send);
    }
}
