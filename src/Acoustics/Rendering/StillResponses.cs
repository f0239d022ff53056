using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One stretch of a still source's response.</summary>
/// <param name="Delay">Samples from the source's signal to the first tap, on the blocks' clock.</param>
/// <param name="Spectra">For each channel, and then for the send.</param>
internal sealed record ResponsePart(long Delay, int Taps, AlignedBuffer Spectra);

/// <summary>
/// Where a source and the listener both stand still, all its paths are one impulse response. That is measured by
/// sending an impulse through the same code that renders moving sources, so the two cannot disagree.
/// </summary>
internal sealed class StillResponses<T>(PreparedScene<T> scene, SourceRenderer<T> renderer)
    where T : unmanaged, ILanes<T>
{
    /// <summary>64 MB. Once a group's responses have filled this, its other sources are rendered path by path.</summary>
    private const long MaxFloats = 16 << 20;

    private FrameFft<T>? _fft;

    public FrameFft<T> Fft => _fft ??= FrameFft<T>.OfSize(scene.Grid.ConvolutionSize);

    /// <summary>The channels, and the send if there is one.</summary>
    public int Outputs => scene.Grid.Channels + (scene.Tail is null ? 0 : 1);

    /// <summary>The most taps in a part: what a frame holds besides a block.</summary>
    public int PartTaps => Fft.Size - scene.Grid.BlockLength;

    /// <summary>For each of a group of sources; null for one that moves, or whose paths are the cheaper way.</summary>
    public ResponsePart[]?[] Of(ReadOnlySpan<Emitter<T>> sources)
    {
        var responses = new ResponsePart[]?[sources.Length];
        long floatsLeft = MaxFloats;
        for (int i = 0; i < sources.Length; i++)
        {
            if (scene.Listener.IsStill && sources[i].Source.Placement.IsStill)
            {
                responses[i] = Measure(sources[i], floatsLeft / Outputs / Fft.Size);
                floatsLeft -= responses[i]?.Sum(part => (long)part.Spectra.Length) ?? 0;
            }
        }

        return responses;
    }

    private ResponsePart[]? Measure(Emitter<T> source, long maxParts)
    {
        // An early or a late part is cut from the whole response by time, which no choice of paths could do exactly.
        SoundPart part = source.Part;
        Emitter<T> whole = part.IsWindowed() ? source with { Source = source.Source with { Part = SoundPart.All } } : source;
        BlockGrid grid = scene.Grid;
        (double shortest, double longest, int routes) = renderer.Delays(whole);
        double[] directDelays = renderer.DirectDelays(whole);
        long first = (long)shortest - grid.Lookahead - (2 * FractionalDelay.Reach);
        long length = (long)longest + grid.History + (2 * FractionalDelay.Reach) - first;
        if (part == SoundPart.Early)
        {
            length = Math.Min(length, (long)(directDelays.Max() + (SoundParts.FadeEnd * grid.SampleRate)) + 2 - first);
        }

        // Measuring a response costs as much as rendering its paths for as long as it lasts.
        if (!part.IsWindowed() && (length > PartTaps * Math.Min(routes, maxParts) || length > (long)grid.Blocks * grid.BlockLength))
        {
            return null;
        }

        // The impulse is timed so that the response starts at scene time 0, with the fraction of the source's own start.
        long start = (long)Math.Floor(source.StartSample);
        Emitter<T> impulse = whole with
        {
            Signal = TestSignals.Impulse(grid.SampleRate, 1),
            StartSample = source.StartSample - start - first,
        };
        float[][] responses = Record(impulse, (int)length + grid.LeadIn);
        if (part.IsWindowed())
        {
            Window(responses, part, Array.ConvertAll(directDelays, delay => grid.LeadIn + impulse.StartSample + delay));
        }

        return [.. Enumerable.Range(0, (int)((length - 1) / PartTaps) + 1).Select(index =>
        {
            int offset = index * PartTaps, taps = (int)Math.Min(PartTaps, length - offset);
            var spectra = new AlignedBuffer(Outputs * Fft.Size);
            for (int output = 0; output < Outputs; output++)
            {
                Fft.WriteSpectrum(responses[output].AsSpan(grid.LeadIn + offset, taps), 0, spectra.Span[(output * Fft.Size)..]);
            }

            return new ResponsePart(start + first + grid.LeadIn + offset, taps, spectra);
        })];
    }

    /// <param name="arrivals">For each channel, the index of the direct sound.</param>
    private void Window(float[][] responses, SoundPart part, double[] arrivals)
    {
        foreach ((float[] response, double arrival) in responses.Zip(arrivals))
        {
            for (int i = 0; i < response.Length; i++)
            {
                response[i] *= (float)part.Share((i - arrival) / scene.Grid.SampleRate);
            }
        }

        if (scene.Tail is not null && !part.HasTail())
        {
            Array.Clear(responses[^1]);
        }
    }

    private float[][] Record(Emitter<T> source, int length)
    {
        BlockGrid grid = scene.Grid;
        int blocks = ((length - 1) / grid.BlockLength) + 1, stride = grid.BlockLength + grid.OverlapLength;
        float[][] outputs = [.. Enumerable.Range(0, Outputs).Select(_ => new float[(blocks * grid.BlockLength) + grid.OverlapLength])];
        var paths = new float[grid.PathsLength];
        for (int block = 0; block < blocks; block++)
        {
            Array.Clear(paths);
            renderer.Render([source], block, paths, outputs[^1].AsSpan(block * grid.BlockLength));
            for (int channel = 0; channel < grid.Channels; channel++)
            {
                Samples.Add(outputs[channel].AsSpan(block * grid.BlockLength), paths.AsSpan(channel * stride, stride));
            }
        }

        return outputs;
    }
}
