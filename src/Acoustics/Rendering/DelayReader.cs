using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Reads a stretch of a signal at smoothly moving positions, one hop at a time. The stretch is filtered into
/// <see cref="FarrowStreams{T}"/> once, however many paths there are, and <see cref="FarrowInterpolator{T}"/> reads those.
/// A fast read takes streams of a narrower band, so that it does not alias.
/// </summary>
internal sealed unsafe class DelayReader<T>(int hop)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A vector load reaches less far than this past the position of any one of its lanes.</summary>
    private const int Slack = 32;

    /// <summary>The widest filters reach this far.</summary>
    private const int Margin = AntiAliasing.MaxReach + FarrowStreams<T>.Reach;

    /// <summary>The first few bands keep their streams for all paths. The rest, from about 150 m/s, share one set.</summary>
    private const int BandsKept = 4;

    private readonly FarrowInterpolator<T> _interpolator = new(hop);
    private readonly double _perSample = 1.0 / hop;
    private readonly FarrowStreams<T>?[] _streams = new FarrowStreams<T>?[BandsKept + 1];
    private AlignedBuffer _samples = new(0);
    private long _first;
    private int _length;

    /// <summary>The first sample and the number of samples that reads between two positions can need.</summary>
    public static (long First, int Count) Stretch(double firstPosition, double lastPosition)
    {
        const int Tile = FarrowStreams<T>.TileLength;
        long first = (long)Math.Floor(firstPosition) - (2 * Slack);
        int length = (int)((long)Math.Ceiling(lastPosition) + (2 * Slack) - first + Tile - 1) / Tile * Tile;
        return (first - Margin, length + (2 * Margin));
    }

    /// <summary>Where the samples of a <see cref="Stretch"/> are to be put before <see cref="Load"/>.</summary>
    public Span<float> Input(int count)
    {
        if (_samples.Length < count)
        {
            _samples = new AlignedBuffer(count * 5 / 4);
        }

        _length = count - (2 * Margin);
        return _samples.Span[..count];
    }

    /// <summary>Prepares for reads from the input, given the index of its first sample.</summary>
    public void Load(long first)
    {
        _first = first + Margin;
        foreach (FarrowStreams<T>? streams in _streams)
        {
            streams?.Reset(_samples.At(Margin, _length), _length, streams.LowPass);
        }
    }

    /// <summary>
    /// Writes the samples of a hop from <paramref name="from"/> up to <paramref name="to"/>, both multiples of 16, in their
    /// places. It may overwrite <see cref="FarrowInterpolator{T}.Overrun"/> more.
    /// </summary>
    /// <param name="position">The signal's index over the hop.</param>
    /// <param name="gain">What the samples are multiplied by over the hop.</param>
    /// <param name="emphasis">A parabola: how much of the output's second derivative is taken off it, in samples squared.</param>
    /// <returns>False if the signal is silent there, and the samples are zeros.</returns>
    [MethodImpl(Jit.Kernel)]
    public bool Read(in Cubic position, in Cubic gain, in Cubic emphasis, float* output, int from, int to)
    {
        Debug.Assert(from >= 0 && from <= to && to <= hop, "The samples lie within the hop.");
        Debug.Assert(from % 16 == 0 && to % 16 == 0, "They are whole vectors at every width.");
        FarrowStreams<T> streams = StreamsOf(AntiAliasing.BandFor(double.MaxNative(position.C1, position.SlopeAt(1)) * _perSample));
        double start = position.At(from * _perSample) - _first, end = position.At(to * _perSample) - _first;
        float* ready = streams.Ready(Truncated(double.MinNative(start, end)) - Slack, Truncated(double.MaxNative(start, end)) + Slack);
        if (ready is null)
        {
            new Span<float>(output + from, to - from).Clear();
            return false;
        }

        // Only the drift from a steady read goes into single precision, so it stays exact hours into a signal.
        double whole = Math.Floor(position.C0);
        var drift = new Cubic(position.C0 - whole, position.C1 - hop, position.C2, position.C3);
        double speed = position.Rise * _perSample;
        var curves = new ReadCurves(drift, gain, emphasis.Times(speed * speed));
        _interpolator.Read(ready + (double.ConvertToIntegerNative<long>(whole) - _first), streams.Stride, curves, output, from, to);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private static int Truncated(double value) => double.ConvertToIntegerNative<int>(value);

    [MethodImpl(Jit.Inline)]
    private FarrowStreams<T> StreamsOf(int band)
    {
        FarrowStreams<T> streams = _streams[Math.Min(band, BandsKept)] ??= new FarrowStreams<T>();
        float[]? lowPass = AntiAliasing.LowPass(band);
        if (streams.Stride == 0 || streams.LowPass != lowPass)
        {
            streams.Reset(_samples.At(Margin, _length), _length, lowPass);
        }

        return streams;
    }
}
