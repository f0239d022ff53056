using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One thread's way to render a block: still sources by one convolution each, and moving ones path by path.</summary>
internal sealed unsafe class BlockRenderer<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PreparedScene<T> _scene;
    private readonly BlockGrid _grid;
    private readonly SourceRenderer<T> _sources;
    private readonly StillResponses<T> _responses;
    private readonly ResponseCache _cache;
    private (Emitter<T> Source, ResponsePart Part)[] _still = [];
    private Emitter<T>[] _moving = [];
    private Emitter<T>[] _diffuse = [];
    private DiffuseRenderer<T>? _diffuseRenderer;

    /// <summary>A frame of input, then the sum of the spectra for each output. Made when a still source is first met.</summary>
    private AlignedBuffer? _frames;

    public BlockRenderer(PreparedScene<T> scene, ResponseCache cache)
    {
        _cache = cache;
        (_scene, _grid, _sources) = (scene, scene.Grid, new SourceRenderer<T>(scene));
        _responses = new StillResponses<T>(scene, _sources);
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

        bool anyStill = false;
        foreach ((Emitter<T> source, ResponsePart part) in _still)
        {
            anyStill |= AddPart(source, part, block, isFirst: !anyStill);
        }

        if (anyStill)
        {
            FinishStill(paths, send);
        }

        if (_moving.Length > 0)
        {
            _sources.Render(_moving, block, paths, send);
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
        ResponsePart[]?[] responses = _cache.GetOrMeasure(group, () => _responses.Of(sources));
        _diffuse = Array.FindAll(_scene.Sources[group], source => source.Source.IsDiffuse && source.Part != SoundPart.Late);
        _still = [.. sources.SelectMany((source, i) => (responses[i] ?? []).Select(part => (source, part)))];
        _moving = [.. sources.Where((_, i) => responses[i] is null)];
        Group = group;
    }

    /// <summary>
    /// Overlap-save, reading back into the signal, so that nothing carries over from block to block. False if all is silent.
    /// </summary>
    private bool AddPart(Emitter<T> source, ResponsePart part, int block, bool isFirst)
    {
        int size = _responses.Fft.Size, unused = _responses.PartTaps - part.Taps;
        _frames ??= new AlignedBuffer((1 + _responses.Outputs) * size);
        Span<float> input = _frames.Span[unused..size];
        source.Signal.Read(((long)block * _grid.BlockLength) - part.Delay - part.Taps, input);
        if (!input.ContainsAnyExcept(0f))
        {
            return false;
        }

        _frames.Span[..unused].Clear();
        if (isFirst)
        {
            _frames.Span[size..].Clear();
        }

        float* frame = _frames.Row(0, size);
        _responses.Fft.Forward(frame, frame);
        for (int output = 0; output < _responses.Outputs; output++)
        {
            Spectra<T>.AddProduct(_frames.Row(1 + output, size), frame, part.Spectra.Row(output, size), size / 2);
        }

        return true;
    }

    private void FinishStill(Span<float> paths, Span<float> send)
    {
        int size = _responses.Fft.Size;
        for (int output = 0; output < _responses.Outputs; output++)
        {
            _responses.Fft.Inverse(_frames!.Row(1 + output, size));
            Samples.Add(
                output < _grid.Channels ? paths[(output * (_grid.BlockLength + _grid.OverlapLength))..] : send,
                _frames.Span.Slice(((1 + output) * size) + _responses.PartTaps, _grid.BlockLength));
        }
    }
}
