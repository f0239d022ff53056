using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One thread's way to render a block: still sources by one convolution each, and moving ones path by path.</summary>
internal sealed class BlockRenderer<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PreparedScene<T> _scene;
    private readonly BlockGrid _grid;
    private readonly PathRenderer<T> _paths;
    private readonly StillResponses<T> _responses;
    private readonly StillConvolver<T> _still;
    private readonly ResponseCache _cache;
    private Emitter<T>[] _moving = [];
    private Emitter<T>[] _diffuse = [];
    private SourceRenderer<T>? _movingRenderer;
    private DiffuseRenderer<T>? _diffuseRenderer;

    public BlockRenderer(PreparedScene<T> scene, ResponseCache cache)
    {
        _cache = cache;
        (_scene, _grid, _paths) = (scene, scene.Grid, new PathRenderer<T>(scene));
        _responses = new StillResponses<T>(scene, _paths);
        _still = new StillConvolver<T>(_grid, scene.StillOutputs);
    }

    /// <summary>The sources whose responses are at hand.</summary>
    public Range? Group { get; private set; }

    public void Render(Range sources, int block, Span<float> paths, Span<float> send)
    {
        if (Group is not { } group || !group.Equals(sources))
        {
            SelectGroup(sources);
        }

        paths[.._grid.PathsLength].Clear();
        if (_scene.Tail is not null)
        {
            send[.._grid.BlockLength].Clear();
        }

        _still.Add(block, paths, send);
        if (_moving.Length > 0)
        {
            _movingRenderer ??= new SourceRenderer<T>(_scene, _paths);
            _movingRenderer.Render(_moving, block, paths, send);
        }

        if (_diffuse.Length > 0)
        {
            _diffuseRenderer ??= new DiffuseRenderer<T>(_scene);
            _diffuseRenderer.Render(_diffuse, block, paths);
        }
    }

    private void SelectGroup(Range group)
    {
        Emitter<T>[] sources = Array.FindAll(_scene.Sources[group], source => !source.Source.IsDiffuse);
        GroupResponses responses = _cache.GetOrMeasure(group, () => _responses.Of(sources));
        _still.Select(sources, responses);
        _diffuse = Array.FindAll(_scene.Sources[group], source => source.Source.IsDiffuse && source.Part != SoundPart.Late);
        _moving = [.. sources.Where((_, i) => responses.Parts[i] is null)];
        Group = group;
    }
}
