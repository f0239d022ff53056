using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Reads a stretch of a signal at smoothly moving positions, one hop at a time. <see cref="Load"/> filters the stretch
/// into the coefficient streams of <see cref="FractionalDelay"/> once; after that a read costs six contiguous loads and
/// five multiply-adds for a whole vector of samples, however many paths there are.
/// </summary>
internal sealed unsafe class DelayReader<T>(int hop)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Read faster than this (a source closing at 45 m/s), sound at Nyquist would fold back to under 85% of it.</summary>
    private const double AliasFreeSpeed = 1.15;

    /// <summary>Beyond this (97% of the speed of sound) the kernel widens no further, which bounds the work.</summary>
    private const double MaxSpeed = 32;

    /// <summary>A vector load reaches this far past the position of any one of its lanes.</summary>
    private const int Slack = 32;

    /// <summary>The widest kernel reaches this far.</summary>
    private const int Margin = (int)(FractionalDelay.Reach * MaxSpeed) + Slack;

    /// <summary>The share of the hop that has passed at each sample.</summary>
    private readonly AlignedBuffer _progress = AlignedBuffer.Of([.. Enumerable.Range(0, hop).Select(i => (float)i / hop)]);

    private AlignedBuffer _streams = new(0);
    private float[] _samples = [];
    private long _first;
    private int _length;
    private nint _stride;

    private float* Streams => _streams.At(0, _stride * (FractionalDelay.Degree + 1));

    /// <summary>The first sample and the number of samples that reads between two positions can need.</summary>
    public static (long First, int Count) Stretch(double firstPosition, double lastPosition)
    {
        long first = (long)Math.Floor(firstPosition) - Slack;
        int length = ((int)((long)Math.Ceiling(lastPosition) + Slack - first) + 31) & ~31;
        return (first - Margin, length + (2 * Margin));
    }

    /// <summary>Where the samples of a <see cref="Stretch"/> are to be put before <see cref="Load"/>.</summary>
    public Span<float> Input(int count)
    {
        if (_samples.Length < count)
        {
            _samples = new float[count * 5 / 4];
        }

        _length = count - (2 * Margin);
        return _samples.AsSpan(0, count);
    }

    /// <summary>Prepares for reads from the input, given the index of its first sample.</summary>
    public void Load(long first)
    {
        _first = first + Margin;

        // An odd number of cache lines from one stream to the next keeps them out of each other's cache sets.
        _stride = (_length + (2 * Slack)) | 16;
        if (_streams.Length < _stride * (FractionalDelay.Degree + 1))
        {
            _streams = new AlignedBuffer((int)_stride * (FractionalDelay.Degree + 1) * 5 / 4);
        }

        _samples.AsSpan(Margin - Slack, _length + (2 * Slack)).CopyTo(_streams.Span);
        FilterStreams();
    }

    /// <summary>
    /// Writes the samples of a hop from <paramref name="from"/> up to <paramref name="to"/>, both multiples of 16, in their
    /// places.
    /// </summary>
    /// <param name="position">The signal's index over the hop.</param>
    /// <param name="gain">What the samples are multiplied by over the hop.</param>
    public void Read(in Cubic position, in Cubic gain, float* output, int from, int to)
    {
        Debug.Assert(from >= 0 && from <= to && to <= hop, "The samples lie within the hop.");
        Debug.Assert(from % 16 == 0 && to % 16 == 0, "They are whole vectors at every width.");
        if (position.C1 > AliasFreeSpeed * hop || position.SlopeAt(1) > AliasFreeSpeed * hop)
        {
            ReadWithoutAliasing(position, gain, output, from, to);
            return;
        }

        double whole = Math.Floor(position.C0);
        long start = (long)whole - _first;
        if (start < Slack / 2 || position.End - _first > _length - (Slack / 2))
        {
            throw new InvalidOperationException($"A read from {position.C0} to {position.End} leaves the loaded stretch at {_first}.");
        }

        // Only the drift from a steady read goes into single precision, so it stays exact hours into a signal.
        var drift = new Cubic(position.C0 - whole, position.C1 - hop, position.C2, position.C3);
        ReadStreams(Streams + Slack + start, drift, gain, output, from, to);
    }

    [MethodImpl(Jit.Inline)]
    private static T Horner(float* at, nint stride, T fraction)
    {
        T value = T.MultiplyAdd(T.Load(at + (5 * stride)), fraction, T.Load(at + (4 * stride)));
        value = T.MultiplyAdd(value, fraction, T.Load(at + (3 * stride)));
        value = T.MultiplyAdd(value, fraction, T.Load(at + (2 * stride)));
        value = T.MultiplyAdd(value, fraction, T.Load(at + stride));
        return T.MultiplyAdd(value, fraction, T.Load(at));
    }

    [MethodImpl(Jit.Kernel)]
    private void ReadStreams(float* streams, in Cubic drift, in Cubic gain, float* output, int from, int to)
    {
        T d0 = T.All((float)drift.C0), d1 = T.All((float)drift.C1), d2 = T.All((float)drift.C2), d3 = T.All((float)drift.C3);
        T g0 = T.All((float)gain.C0), g1 = T.All((float)gain.C1), g2 = T.All((float)gain.C2), g3 = T.All((float)gain.C3);
        float* progress = _progress.At(0, to);
        nint stride = _stride;
        T* wholes = stackalloc T[1];
        for (nint i = from; i < to; i += T.Count)
        {
            T u = T.Load(progress + i);
            T offset = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(d3, u, d2), u, d1), u, d0);
            T whole = T.Floor(offset), fraction = offset - whole;

            // Lanes nearly always share their whole-sample offset. Those that do not are read again with theirs.
            float shift = whole[0];
            AssertInFirstStream(streams + i + (int)shift);
            T value = Horner(streams + i + float.ConvertToIntegerNative<int>(shift), stride, fraction);
            for (uint pending = T.Differences(whole, T.All(shift)); pending != 0; pending &= T.Differences(whole, T.All(shift)))
            {
                *wholes = whole;
                shift = ((float*)wholes)[BitOperations.TrailingZeroCount(pending)];
                AssertInFirstStream(streams + i + (int)shift);
                T again = Horner(streams + i + float.ConvertToIntegerNative<int>(shift), stride, fraction);
                value = T.SelectWhereEqual(whole, T.All(shift), again, value);
            }

            (value * T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(g3, u, g2), u, g1), u, g0)).Store(output + i);
        }
    }

    [Conditional("DEBUG")]
    private void AssertInFirstStream(float* vector) =>
        Debug.Assert(vector >= Streams && vector + T.Count <= Streams + _stride, "The read lies within what was loaded.");

    private void ReadWithoutAliasing(in Cubic position, in Cubic gain, float* output, int from, int to)
    {
        long first = (long)Math.Floor(position.C0);
        Cubic offset = position with { C0 = position.C0 - first };
        for (int i = from; i < to; i++)
        {
            double u = (double)i / hop;
            double speed = Math.Clamp(position.SlopeAt(u) / hop, 1, MaxSpeed);
            output[i] = (float)gain.At(u) * FractionalDelay.ValueAtSpeed(_samples, (int)(first - _first) + Margin, offset.At(u), speed);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void FilterStreams()
    {
        nint stride = _stride;
        fixed (float* coefficients = FractionalDelay.Coefficients)
        {
            // Two vectors at a time: ten independent sums keep the multipliers busy.
            for (float* at = Streams + Slack, end = at + _length; at < end; at += 2 * T.Count)
            {
                T a1 = default, a2 = default, a3 = default, a4 = default, a5 = default;
                T b1 = default, b2 = default, b3 = default, b4 = default, b5 = default;
                float* c = coefficients;
                for (float* x = at + 1 - FractionalDelay.Reach; x <= at + FractionalDelay.Reach; x++, c += FractionalDelay.Degree)
                {
                    T a = T.Load(x), b = T.Load(x + T.Count);
                    AddTap(c[0], a, b, ref a1, ref b1);
                    AddTap(c[1], a, b, ref a2, ref b2);
                    AddTap(c[2], a, b, ref a3, ref b3);
                    AddTap(c[3], a, b, ref a4, ref b4);
                    AddTap(c[4], a, b, ref a5, ref b5);
                }

                StorePair(at + stride, a1, b1);
                StorePair(at + (2 * stride), a2, b2);
                StorePair(at + (3 * stride), a3, b3);
                StorePair(at + (4 * stride), a4, b4);
                StorePair(at + (5 * stride), a5, b5);
            }
        }

        [MethodImpl(Jit.Inline)]
        static void AddTap(float coefficient, T a, T b, ref T sumA, ref T sumB)
        {
            T weight = T.All(coefficient);
            sumA = T.MultiplyAdd(a, weight, sumA);
            sumB = T.MultiplyAdd(b, weight, sumB);
        }

        [MethodImpl(Jit.Inline)]
        static void StorePair(float* at, T a, T b)
        {
            a.Store(at);
            b.Store(at + T.Count);
        }
    }
}
