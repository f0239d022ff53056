using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One stretch of a still source's response.</summary>
/// <param name="Delay">Samples from the source's signal to the first tap, on the blocks' clock.</param>
/// <param name="Spectra">For each channel, and then for the send if there is one.</param>
internal sealed record ResponsePart(long Delay, int Taps, AlignedBuffer Spectra);

/// <summary>The responses of a group of sources.</summary>
/// <param name="Parts">For each source; null for one that is rendered path by path.</param>
internal sealed record GroupResponses(ConvolutionGrid Grid, ResponsePart[]?[] Parts, long Floats);

/// <summary>Where a source and the listener both stand still, all that is heard of it is one impulse response.</summary>
internal sealed class StillResponses<T>(PreparedScene<T> scene, PathRenderer<T> paths)
    where T : unmanaged, ILanes<T>
{
    /// <summary>About 64 MB as spectra. A group's sources beyond this many taps are rendered path by path.</summary>
    private const long MaxTaps = 10 << 20;

    private readonly BlockGrid _grid = scene.Grid;
    private readonly ResponseRecorder<T> _recorder = new(scene, paths);

    public GroupResponses Of(Emitter<T>[] sources)
    {
        var extents = new Extent?[sources.Length];
        var lengths = new List<long>();
        long tapsLeft = MaxTaps / scene.StillOutputs;
        for (int i = 0; i < sources.Length; i++)
        {
            if (scene.Listener.IsStill && sources[i].Source.Placement.IsStill && ExtentOf(sources[i], tapsLeft) is { } extent)
            {
                extents[i] = extent;
                lengths.Add(extent.Length);
                tapsLeft -= extent.Length;
            }
        }

        long share = ResponseCache.MaxFloats * sources.Length / Math.Max(scene.Sources.Length, 1);
        var convolution = ConvolutionGrid.For(_grid, lengths, scene.StillOutputs, share);
        var parts = new ResponsePart[]?[sources.Length];
        NetworkResponse<T>? network = NetworkFor(extents);
        long floats = 0;
        for (int i = 0; i < sources.Length; i++)
        {
            parts[i] = extents[i] is { } extent ? Transform(Record(sources[i], extent, network), extent, convolution) : null;
            floats += (long)(parts[i]?.Length ?? 0) * scene.StillOutputs * convolution.Size;
        }

        return new GroupResponses(convolution, parts, floats);
    }

    /// <summary>An early or a late part is cut from the whole response by time, which no choice of paths could do exactly.</summary>
    private static Emitter<T> Whole(Emitter<T> source) =>
        source.Part.IsWindowed() ? source with { Source = source.Source with { Part = SoundPart.All } } : source;

    /// <summary>Null if the source's paths are the cheaper way.</summary>
    private Extent? ExtentOf(Emitter<T> source, long maxTaps)
    {
        ResponseLags lags = _recorder.LagsOf(Whole(source));
        long early = lags.End - lags.First;
        if (source.Part == SoundPart.Early)
        {
            early = Math.Min(early, (long)(lags.Direct.Max() + (SoundParts.FadeEnd * _grid.SampleRate)) + 2 - lags.First);
        }

        long delay = (long)Math.Floor(source.StartSample) + lags.First + _grid.LeadIn;

        // No later tap reaches the output. The spare block is for a signal that rings before its start.
        long heard = ((_grid.Blocks + 1L) * _grid.BlockLength) + (long)Math.Max(-source.StartSample, 0);
        if (scene.FoldsTail && source.Part.HasTail())
        {
            return new Extent(lags, delay, Math.Min(early, heard), Math.Min(early + scene.Tail!.FoldedLength, heard), Folds: true);
        }

        // Measuring a response costs as much as rendering its paths for as long as it lasts.
        bool isDearer = early > Math.Min((long)lags.Paths * _grid.ConvolutionSize, maxTaps) || early > heard - _grid.BlockLength;
        return isDearer && !source.Part.IsWindowed() ? null : new Extent(lags, delay, early, early, Folds: false);
    }

    /// <summary>Null if no response holds the tail.</summary>
    private NetworkResponse<T>? NetworkFor(Extent?[] extents)
    {
        Extent[] folded = [.. extents.OfType<Extent>().Where(extent => extent.Folds)];
        if (folded is [])
        {
            return null;
        }

        long length = Math.Min(scene.Tail!.FoldedLength, folded.Max(extent => extent.Length));
        long sendLength = _grid.LeadIn + folded.Max(extent => extent.EarlyLength);
        return new NetworkResponse<T>(scene.Tail.CreateNetwork(), _grid, (int)length, (int)sendLength);
    }

    /// <summary>Each channel, and then the send.</summary>
    private float[][] Record(Emitter<T> source, Extent extent, NetworkResponse<T>? network)
    {
        var outputs = new float[_grid.Channels + 1][];
        for (int output = 0; output < outputs.Length; output++)
        {
            outputs[output] = new float[(BlocksOf(extent.Length) * _grid.BlockLength) + _grid.OverlapLength];
        }

        // The impulse is timed so that the response starts at scene time 0, with the fraction of the source's own start.
        Emitter<T> impulse = Whole(source) with
        {
            Signal = TestSignals.Impulse(_grid.SampleRate, 1),
            StartSample = source.StartSample - Math.Floor(source.StartSample) - extent.Lags.First,
        };
        _recorder.AddPaths(impulse, BlocksOf(Math.Min(extent.EarlyLength, extent.Lags.PathsEnd - extent.Lags.First)), outputs);
        _recorder.AddScattered(impulse, BlocksOf(extent.EarlyLength), outputs);
        if (source.Part.IsWindowed())
        {
            Window(outputs, source.Part, _grid.LeadIn + impulse.StartSample, extent.Lags.Direct);
        }

        if (extent.Folds)
        {
            network!.AddTo(outputs, outputs[^1]);
        }

        return outputs;
    }

    private ResponsePart[] Transform(float[][] responses, Extent extent, ConvolutionGrid convolution)
    {
        var fft = FrameFft<T>.OfSize(convolution.Size);
        var parts = new ResponsePart[convolution.PartsOf(extent.Length)];
        for (int index = 0, offset = 0; index < parts.Length; index++, offset += convolution.PartTaps)
        {
            int taps = (int)Math.Min(convolution.PartTaps, extent.Length - offset);
            var spectra = new AlignedBuffer(scene.StillOutputs * fft.Size);
            for (int output = 0; output < scene.StillOutputs; output++)
            {
                fft.WriteSpectrum(responses[output].AsSpan(_grid.LeadIn + offset, taps), 0, spectra.Span[(output * fft.Size)..]);
            }

            parts[index] = new ResponsePart(extent.Delay + offset, taps, spectra);
        }

        return parts;
    }

    private int BlocksOf(long taps) => (int)((taps + _grid.LeadIn - 1) / _grid.BlockLength) + 1;

    /// <param name="emitted">The index at which the impulse left the source.</param>
    private void Window(float[][] responses, SoundPart part, double emitted, double[] directDelays)
    {
        for (int channel = 0; channel < _grid.Channels; channel++)
        {
            float[] response = responses[channel];
            for (int i = 0; i < response.Length; i++)
            {
                response[i] *= (float)part.Share((i - emitted - directDelays[channel]) / _grid.SampleRate);
            }
        }

        if (!part.HasTail())
        {
            Array.Clear(responses[^1]);
        }
    }

    /// <summary>Which taps of a response are kept.</summary>
    /// <param name="Delay">As for its first <see cref="ResponsePart"/>.</param>
    /// <param name="EarlyLength">The taps that its paths, its scattered response and its send take.</param>
    /// <param name="Folds">Whether the delay network's answer is added to it.</param>
    private sealed record Extent(ResponseLags Lags, long Delay, long EarlyLength, long Length, bool Folds);
}
