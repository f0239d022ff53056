using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One thread's way to render a block: still sources by one convolution each, and all others path by path.</summary>
internal sealed unsafe class BlockRenderer<T>(Stage<T> stage, StillResponses<T> responses)
    where T : unmanaged, ILanes<T>
{
    private readonly BlockGrid _grid = stage.Grid;
    private readonly PathRenderer<T> _paths = new(stage);
    private readonly List<Emitter<T>> _moving = [];

    /// <summary>A frame of input, then the sum of the spectra for each output. Made when a still source is first met.</summary>
    private AlignedBuffer? _frames;

    public void Render(Range sources, int block, Span<float> paths, Span<float> send)
    {
        paths[.._grid.PathsLength].Clear();
        send[..(stage.TailTiming is null ? 0 : _grid.BlockLength)].Clear();
        _moving.Clear();

        bool anyStill = false;
        (int first, int count) = sources.GetOffsetAndLength(stage.Sources.Length);
        for (int index = first; index < first + count; index++)
        {
            if (responses.Of(index, _paths) is not { } parts)
            {
                _moving.Add(stage.Sources[index]);
                continue;
            }

            foreach (ResponsePart part in parts)
            {
                anyStill |= AddPart(stage.Sources[index], part, block, isFirst: !anyStill);
            }
        }

        if (anyStill)
        {
            FinishStill(paths, send);
        }

        _paths.Render(CollectionsMarshal.AsSpan(_moving), block, paths, send);
    }

    /// <summary>
    /// Overlap-save, reading back into the signal, so that nothing carries over from block to block. False if all is silent.
    /// </summary>
    private bool AddPart(Emitter<T> source, ResponsePart part, int block, bool isFirst)
    {
        int size = responses.Fft.Size, unused = responses.PartTaps - part.Taps;
        _frames ??= new AlignedBuffer((1 + responses.Outputs) * size);
        Span<float> input = _frames.Span[unused..size];
        source.Signal.Read(((long)block * _grid.BlockLength) - part.Delay - part.Taps, input);
        if (!input.ContainsAnyExcept(0f))
        {
            return false;
        }

        _frames.Span[..unused].Clear();
        _frames.Span.Slice(size, isFirst ? responses.Outputs * size : 0).Clear();
        responses.Fft.Forward(_frames.Start, _frames.Start);
        for (int output = 0; output < responses.Outputs; output++)
        {
            Spectra<T>.AddProduct(_frames.Start + ((1 + output) * size), _frames.Start, part.Spectra.Start + (output * size), size / 2);
        }

        // Another thread may have dropped the response from the cache while its pointer was in use here.
        GC.KeepAlive(part);
        return true;
    }

    private void FinishStill(Span<float> paths, Span<float> send)
    {
        int size = responses.Fft.Size;
        for (int output = 0; output < responses.Outputs; output++)
        {
            responses.Fft.Inverse(_frames!.Start + ((1 + output) * size));
            Samples.Add(
                output < _grid.Channels ? paths[(output * (_grid.BlockLength + _grid.OverlapLength))..] : send,
                _frames.Span.Slice(((1 + output) * size) + responses.PartTaps, _grid.BlockLength));
        }
    }
}
