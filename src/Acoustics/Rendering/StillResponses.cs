using System.Collections.Concurrent;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One stretch of a still source's response.</summary>
/// <param name="Delay">Samples from the source's signal to the first tap, on the blocks' clock.</param>
/// <param name="Spectra">For each channel, and then for the send.</param>
internal sealed record ResponsePart(long Delay, int Taps, AlignedBuffer Spectra);

/// <summary>
/// Where a source and the listener both stand still, all its paths are one impulse response. That is measured by
/// sending an impulse through the same code that renders moving sources, so the two cannot disagree. Thread-safe.
/// </summary>
internal sealed class StillResponses<T>(Stage<T> stage)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Past this, responses are forgotten and measured again as they are needed, at the cost of a block or two each.</summary>
    private const long MostKeptFloats = 32 << 20;

    private readonly ConcurrentDictionary<int, ResponsePart[]?> _responses = new();
    private readonly Lazy<FrameFft<T>> _fft =
        new(() => FrameFft<T>.OfSize(2 * (int)BitOperations.RoundUpToPowerOf2((uint)stage.Grid.BlockLength)));
    private long _keptFloats;

    public FrameFft<T> Fft => _fft.Value;

    /// <summary>The channels, and the send if there is one.</summary>
    public int Outputs => stage.Grid.Channels + (stage.TailTiming is null ? 0 : 1);

    /// <summary>The most taps in a part: what a frame holds besides a block.</summary>
    public int PartTaps => Fft.Size - stage.Grid.BlockLength;

    /// <summary>Null if anything moves, or if the response is so long and sparse that its paths are the cheaper way.</summary>
    public ResponsePart[]? Of(int index, PathRenderer<T> paths)
    {
        Emitter<T> source = stage.Sources[index];
        if (!stage.Listener.IsStill || !source.Source.Placement.IsStill)
        {
            return null;
        }

        if (!_responses.TryGetValue(index, out ResponsePart[]? parts))
        {
            parts = Measure(source, paths);
            long floats = parts?.Sum(part => (long)part.Spectra.Length) ?? 0;
            if (Interlocked.Add(ref _keptFloats, floats) > MostKeptFloats)
            {
                _keptFloats = floats;
                _responses.Clear();
            }

            _responses[index] = parts;
        }

        return parts;
    }

    private ResponsePart[]? Measure(Emitter<T> source, PathRenderer<T> renderer)
    {
        BlockGrid grid = stage.Grid;
        (double shortest, double longest, int routes) = renderer.Delays(source);
        long first = (long)shortest - grid.Lookahead - (2 * FractionalDelay.Reach);
        long length = (long)longest + grid.History + (2 * FractionalDelay.Reach) - first;
        if (length > (long)PartTaps * routes)
        {
            return null;
        }

        // The impulse is timed so that the response starts at scene time 0, with the fraction of the source's own start.
        long start = (long)source.StartSample;
        Emitter<T> impulse = source with
        {
            Signal = TestSignals.Impulse(grid.SampleRate, 1),
            StartSample = source.StartSample - start - first,
        };
        float[][] responses = Record(impulse, (int)length + grid.LeadIn, renderer);
        return [.. Enumerable.Range(0, (int)((length - 1) / PartTaps) + 1).Select(part =>
        {
            int offset = part * PartTaps, taps = (int)Math.Min(PartTaps, length - offset);
            var spectra = new AlignedBuffer(Outputs * Fft.Size);
            for (int output = 0; output < Outputs; output++)
            {
                Fft.WriteSpectrum(responses[output].AsSpan(grid.LeadIn + offset, taps), 0, spectra.Span[(output * Fft.Size)..]);
            }

            return new ResponsePart(start + first + grid.LeadIn + offset, taps, spectra);
        })];
    }

    private float[][] Record(Emitter<T> source, int length, PathRenderer<T> renderer)
    {
        BlockGrid grid = stage.Grid;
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
