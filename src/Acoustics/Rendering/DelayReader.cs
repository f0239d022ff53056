using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Reads a stretch of a signal at smoothly moving positions, one hop at a time. The stretch is filtered into
/// <see cref="FarrowStreams{T}"/> once; after that a read costs six contiguous loads and five multiply-adds for a whole vector
/// of samples, however many paths there are. A fast read takes streams of a narrower band, so that it does not alias.
/// </summary>
internal sealed unsafe class DelayReader<T>(int hop)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A vector load reaches less far than this past the position of any one of its lanes.</summary>
    private const int Slack = 32;

    /// <summary>The widest filters reach this far.</summary>
    private const int Margin = AntiAliasing.MaxReach + FarrowStreams<T>.Reach;

    /// <summary>Samples in a hop. A slower drift counts as this, which keeps a run's length finite.</summary>
    private const double MinDrift = 1e-3;

    /// <summary>Samples. Single precision misses the offset of a read that has runs by far less.</summary>
    private const float Rounding = 1e-4f;

    /// <summary>With a cubic term under this many samples, a parabola errs by under -85 dB up to a third of the rate.</summary>
    private const double MaxGentleDrift = 5e-4;

    /// <summary>A gain that bends by less than this share of itself is within -90 dB of a straight line.</summary>
    private const double MaxGentleGain = 8e-5;

    /// <summary>The first few bands keep their streams for all paths. The rest, from about 150 m/s, share one set.</summary>
    private const int BandsKept = 4;

    private readonly AlignedBuffer _progress = Progress(hop);
    private readonly double _perSample = 1.0 / hop;
    private readonly FarrowStreams<T>?[] _streams = new FarrowStreams<T>?[BandsKept + 1];
    private AlignedBuffer _samples = new(0);
    private long _first;
    private int _length;

    private interface ICurves
    {
        /// <summary>The drift's mean slope up to a share u of the hop.</summary>
        static abstract T Slope(T d1, T d2, T d3, T u);

        static abstract T Gain(T g0, T g1, T g2, T g3, T u);
    }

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
    /// places.
    /// </summary>
    /// <param name="position">The signal's index over the hop.</param>
    /// <param name="gain">What the samples are multiplied by over the hop.</param>
    /// <returns>False if the signal is silent there, and the samples are zeros.</returns>
    public bool Read(in Cubic position, in Cubic gain, float* output, int from, int to)
    {
        Debug.Assert(from >= 0 && from <= to && to <= hop, "The samples lie within the hop.");
        Debug.Assert(from % 16 == 0 && to % 16 == 0, "They are whole vectors at every width.");
        FarrowStreams<T> streams = StreamsOf(AntiAliasing.BandFor(double.MaxNative(position.C1, position.SlopeAt(1)) * _perSample));
        double start = position.At(from * _perSample) - _first, end = position.At(to * _perSample) - _first;
        float* ready = streams.Ready((int)double.MinNative(start, end) - Slack, (int)double.MaxNative(start, end) + Slack);
        if (ready is null)
        {
            new Span<float>(output + from, to - from).Clear();
            return false;
        }

        // Only the drift from a steady read goes into single precision, so it stays exact hours into a signal.
        double whole = Math.Floor(position.C0);
        var drift = new Cubic(position.C0 - whole, position.C1 - hop, position.C2, position.C3);
        float* at = ready + ((long)whole - _first);
        if (Math.Abs(drift.C3) < MaxGentleDrift && Math.Abs(gain.C2) + Math.Abs(gain.C3) < MaxGentleGain * Math.Abs(gain.C0))
        {
            // The parabola and the line end where the cubics do.
            var parabola = new Cubic(drift.C0, drift.C1 - (drift.C3 / 2), drift.C2 + (1.5 * drift.C3), 0);
            ReadStreams<Gentle>(at, streams.Stride, parabola, new Cubic(gain.C0, gain.End - gain.C0, 0, 0), output, from, to);
        }
        else
        {
            ReadStreams<Exact>(at, streams.Stride, drift, gain, output, from, to);
        }

        return true;
    }

    /// <summary>The share of a hop that has passed at each sample.</summary>
    public static AlignedBuffer Progress(int hop)
    {
        var progress = new AlignedBuffer(hop);
        for (int i = 0; i < hop; i++)
        {
            progress.Span[i] = (float)i / hop;
        }

        return progress;
    }

    /// <param name="x">The position, from the middle between two samples.</param>
    [MethodImpl(Jit.Inline)]
    private static T Horner(float* at, nint stride, T x)
    {
        T value = T.MultiplyAdd(T.Load(at + (5 * stride)), x, at + (4 * stride));
        value = T.MultiplyAdd(value, x, at + (3 * stride));
        value = T.MultiplyAdd(value, x, at + (2 * stride));
        value = T.MultiplyAdd(value, x, at + stride);
        return T.MultiplyAdd(value, x, at);
    }

    /// <summary>
    /// The whole-sample offset seldom changes. Where it is sure not to, a run of vectors is read with no question asked. That gives
    /// the same bits as the vectors between the runs get, so it does not matter where a width ends a run.
    /// </summary>
    [MethodImpl(Jit.Kernel)]
    private void ReadStreams<TCurves>(float* streams, nint stride, in Cubic drift, in Cubic gain, float* output, nint from, nint to)
        where TCurves : struct, ICurves
    {
        T d0 = T.All((float)drift.C0), d1 = T.All((float)drift.C1), d2 = T.All((float)drift.C2), d3 = T.All((float)drift.C3);
        T g0 = T.All((float)gain.C0), g1 = T.All((float)gain.C1), g2 = T.All((float)gain.C2), g3 = T.All((float)gain.C3);
        float* progress = _progress.At(0, to);
        double bend = (2 * Math.Abs(drift.C2)) + (3 * Math.Abs(drift.C3));
        float samplesToRise = (float)(hop / double.MaxNative(drift.C1 + bend, MinDrift));
        float samplesToFall = (float)(hop / double.MaxNative(bend - drift.C1, MinDrift));
        bool hasRuns = float.MinNative(samplesToRise, samplesToFall) > 4 * T.Count;
        T* wholes = stackalloc T[1];
        for (nint i = from; i < to; i += T.Count)
        {
            T u = T.Load(progress + i);
            T slope = TCurves.Slope(d1, d2, d3, u), offset = T.MultiplyAdd(slope, u, d0), floors = T.Floor(offset);
            T value = ReadLanesApart(streams + i, stride, floors, T.MultiplyAdd(slope, u, d0 - (floors + T.All(0.5f))), wholes);
            (value * TCurves.Gain(g0, g1, g2, g3, u)).Store(output + i);
            if (!hasRuns)
            {
                continue;
            }

            float last = offset[T.Count - 1], whole = MathF.Floor(last);
            float safe = float.MinNative((whole + 1 - Rounding - last) * samplesToRise, (last - whole - Rounding) * samplesToFall);
            nint end = Math.Min(i + float.ConvertToIntegerNative<int>(safe), to - T.Count);
            float* at = streams + float.ConvertToIntegerNative<int>(whole);
            T fromMiddle = d0 - T.All(whole + 0.5f);
            while (i + T.Count <= end)
            {
                i += T.Count;
                u = T.Load(progress + i);
                value = Horner(at + i, stride, T.MultiplyAdd(TCurves.Slope(d1, d2, d3, u), u, fromMiddle));
                (value * TCurves.Gain(g0, g1, g2, g3, u)).Store(output + i);
            }
        }
    }

    /// <summary>Reads a vector once for each whole-sample offset that its lanes have.</summary>
    [MethodImpl(Jit.Inline)]
    private static T ReadLanesApart(float* streams, nint stride, T whole, T x, T* scratch)
    {
        float shift = whole[0];
        T value = Horner(streams + float.ConvertToIntegerNative<int>(shift), stride, x);
        for (uint pending = T.Differences(whole, T.All(shift)); pending != 0; pending &= T.Differences(whole, T.All(shift)))
        {
            *scratch = whole;
            shift = ((float*)scratch)[BitOperations.TrailingZeroCount(pending)];
            T again = Horner(streams + float.ConvertToIntegerNative<int>(shift), stride, x);
            value = T.SelectWhereEqual(whole, T.All(shift), again, value);
        }

        return value;
    }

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

    private readonly struct Exact : ICurves
    {
        [MethodImpl(Jit.Inline)]
        public static T Slope(T d1, T d2, T d3, T u) => T.MultiplyAdd(T.MultiplyAdd(d3, u, d2), u, d1);

        [MethodImpl(Jit.Inline)]
        public static T Gain(T g0, T g1, T g2, T g3, T u) => T.MultiplyAdd(Slope(g1, g2, g3, u), u, g0);
    }

    /// <summary>For a drift that is a parabola and a gain that is a line, which saves a quarter of the work.</summary>
    private readonly struct Gentle : ICurves
    {
        [MethodImpl(Jit.Inline)]
        public static T Slope(T d1, T d2, T d3, T u) => T.MultiplyAdd(d2, u, d1);

        [MethodImpl(Jit.Inline)]
        public static T Gain(T g0, T g1, T g2, T g3, T u) => T.MultiplyAdd(g1, u, g0);
    }
}
