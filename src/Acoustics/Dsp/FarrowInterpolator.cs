using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>What changes over a hop of a read.</summary>
/// <param name="Drift">The samples by which the read is ahead of one that takes a sample for each that it gives.</param>
/// <param name="Emphasis">A parabola: how much of the signal's second derivative is taken off it, in samples squared.</param>
internal readonly record struct ReadCurves(Cubic Drift, Cubic Gain, Cubic Emphasis);

/// <summary>Evaluates the polynomials of <see cref="FarrowStreams{T}"/> at drifting positions, one hop at a time.</summary>
internal sealed unsafe class FarrowInterpolator<T>(int hop)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The samples after a read's last that it may overwrite.</summary>
    public const int Overrun = 16;

    /// <summary>With a cubic term under this many samples, a parabola errs by under -85 dB up to a third of the rate.</summary>
    private const double MaxGentleDrift = 5e-4;

    /// <summary>A gain that bends by less than this share of itself is within -90 dB of a straight line.</summary>
    private const double MaxGentleGain = 8e-5;

    /// <summary>Samples. A polynomial is as accurate this far outside its own interval as it is inside.</summary>
    private const double MaxStray = 0.025;

    /// <summary>Samples for each sample read, which is 11 m/s. A faster drift makes runs too short to pay.</summary>
    private const double MaxDriftInRuns = 1.0 / 32;

    /// <summary>A slower drift counts as this, which keeps a run's length finite.</summary>
    private const double MinDrift = 1e-9;

    private readonly AlignedBuffer _indices = Indices(hop + Overrun);
    private readonly double _perSample = 1.0 / hop;

    private interface ICurves
    {
        /// <summary>A curve's mean slope up to sample n.</summary>
        static abstract T Slope(T c1, T c2, T c3, T n);

        static abstract T Gain(T g0, T g1, T g2, T g3, T n);
    }

    private interface IPolynomial
    {
        /// <summary>The factor that <see cref="At"/> takes at sample n.</summary>
        static abstract T Factor(T e0, T e1, T e2, T n);

        /// <param name="x">The position, from the middle between two samples.</param>
        static abstract T At(float* at, nint stride, T x, T factor);
    }

    /// <summary>Writes the samples of a hop from one index up to another, both multiples of 16.</summary>
    /// <param name="streams">Where the first stream has the sample from which the drift counts.</param>
    [MethodImpl(Jit.Inline)]
    public void Read(float* streams, nint stride, in ReadCurves curves, float* output, nint from, nint to)
    {
        if (curves.Emphasis.C2 == 0)
        {
            Read<Plain>(streams, stride, curves, output, from, to);
        }
        else
        {
            Read<Emphasised>(streams, stride, curves, output, from, to);
        }
    }

    private static AlignedBuffer Indices(int count)
    {
        var indices = new AlignedBuffer(count);
        for (int i = 0; i < count; i++)
        {
            indices.Span[i] = i;
        }

        return indices;
    }

    [MethodImpl(Jit.Inline)]
    private static T All(double value) => T.All((float)value);

    [MethodImpl(Jit.Inline)]
    private void Read<TPolynomial>(float* streams, nint stride, in ReadCurves curves, float* output, nint from, nint to)
        where TPolynomial : struct, IPolynomial
    {
        (Cubic drift, Cubic gain) = (curves.Drift, curves.Gain);

        // A cubic strays from its chord by no more than this.
        double stray = (0.25 * Math.Abs(drift.C2)) + (0.385 * Math.Abs(drift.C3));
        if (stray > MaxStray || Math.Abs(drift.Rise) * _perSample > MaxDriftInRuns)
        {
            ReadLanesApart<TPolynomial>(streams, stride, curves, output, from, to);
        }
        else if (Math.Abs(drift.C3) < MaxGentleDrift && Math.Abs(gain.C2) + Math.Abs(gain.C3) < MaxGentleGain * Math.Abs(gain.C0))
        {
            // The parabola and the line end where the cubics do.
            var parabola = new Cubic(drift.C0, drift.C1 - (drift.C3 / 2), drift.C2 + (1.5 * drift.C3), 0);
            var gentle = new ReadCurves(parabola, new Cubic(gain.C0, gain.Rise, 0, 0), curves.Emphasis);
            ReadRuns<Gentle, TPolynomial>(streams, stride, gentle, output, from, to);
        }
        else
        {
            ReadRuns<Exact, TPolynomial>(streams, stride, curves, output, from, to);
        }
    }

    /// <summary>
    /// Reads in runs that each keep one whole-sample offset, and end where the drift's chord passes the next. After its first vector, a
    /// run steps back so that no load straddles two cache lines. It may write past its end, where the next run then writes.
    /// </summary>
    [MethodImpl(Jit.Kernel)]
    private void ReadRuns<TCurves, TPolynomial>(float* streams, nint stride, in ReadCurves curves, float* output, nint from, nint to)
        where TCurves : struct, ICurves
        where TPolynomial : struct, IPolynomial
    {
        Cubic drift = curves.Drift.Scaled(_perSample), gain = curves.Gain.Scaled(_perSample), less = curves.Emphasis.Scaled(_perSample);
        T d1 = All(drift.C1), d2 = All(drift.C2), d3 = All(drift.C3);
        T g0 = All(gain.C0), g1 = All(gain.C1), g2 = All(gain.C2), g3 = All(gain.C3);
        T e0 = All(-2 * less.C0), e1 = All(-2 * less.C1), e2 = All(-2 * less.C2);
        float* indices = _indices.At(0, to + Overrun);

        double slope = curves.Drift.Rise * _perSample, start = drift.C0 + (slope * from), whole = Math.Floor(start);
        double step = double.CopySign(1, slope), runLength = 1 / double.MaxNative(Math.Abs(slope), MinDrift);
        double runEnd = from + 1 + (Math.Abs(whole + (0.5 * (1 + step)) - start) * runLength);
        for (nint i = from; i < to; whole += step, runEnd += runLength)
        {
            nint end = double.ConvertToIntegerNative<int>(double.MinNative(runEnd, to));
            float* at = streams + double.ConvertToIntegerNative<int>(whole);
            T fromMiddle = All(drift.C0 - whole - 0.5);
            for (nint next = i + T.Count - ((nint)((nuint)(at + i) / sizeof(float)) & (T.Count - 1)); i < end; i = next, next += T.Count)
            {
                T n = T.Load(indices + i), x = T.MultiplyAdd(TCurves.Slope(d1, d2, d3, n), n, fromMiddle);
                T value = TPolynomial.At(at + i, stride, x, TPolynomial.Factor(e0, e1, e2, n));
                (value * TCurves.Gain(g0, g1, g2, g3, n)).Store(output + i);
            }

            i = end;
        }
    }

    /// <summary>Reads each vector once for each whole-sample offset that its lanes have.</summary>
    [MethodImpl(Jit.Kernel)]
    private void ReadLanesApart<TPolynomial>(float* streams, nint stride, in ReadCurves curves, float* output, nint from, nint to)
        where TPolynomial : struct, IPolynomial
    {
        Cubic drift = curves.Drift.Scaled(_perSample), gain = curves.Gain.Scaled(_perSample), less = curves.Emphasis.Scaled(_perSample);
        T d0 = All(drift.C0), d1 = All(drift.C1), d2 = All(drift.C2), d3 = All(drift.C3);
        T g0 = All(gain.C0), g1 = All(gain.C1), g2 = All(gain.C2), g3 = All(gain.C3);
        T e0 = All(-2 * less.C0), e1 = All(-2 * less.C1), e2 = All(-2 * less.C2);
        float* indices = _indices.At(0, to);
        float* lanes = stackalloc float[T.Count];
        for (nint i = from; i < to; i += T.Count)
        {
            T n = T.Load(indices + i), slope = Exact.Slope(d1, d2, d3, n), wholes = T.Floor(T.MultiplyAdd(slope, n, d0));
            T x = T.MultiplyAdd(slope, n, d0 - (wholes + T.All(0.5f))), factor = TPolynomial.Factor(e0, e1, e2, n);
            float whole = wholes[0];
            T value = TPolynomial.At(streams + i + float.ConvertToIntegerNative<int>(whole), stride, x, factor);
            for (uint pending = T.Differences(wholes, T.All(whole)); pending != 0; pending &= T.Differences(wholes, T.All(whole)))
            {
                wholes.Store(lanes);
                whole = lanes[BitOperations.TrailingZeroCount(pending)];
                T again = TPolynomial.At(streams + i + float.ConvertToIntegerNative<int>(whole), stride, x, factor);
                value = T.SelectWhereEqual(wholes, T.All(whole), again, value);
            }

            (value * Exact.Gain(g0, g1, g2, g3, n)).Store(output + i);
        }
    }

    private readonly struct Exact : ICurves
    {
        [MethodImpl(Jit.Inline)]
        public static T Slope(T c1, T c2, T c3, T n) => T.MultiplyAdd(T.MultiplyAdd(c3, n, c2), n, c1);

        [MethodImpl(Jit.Inline)]
        public static T Gain(T g0, T g1, T g2, T g3, T n) => T.MultiplyAdd(Slope(g1, g2, g3, n), n, g0);
    }

    /// <summary>For a drift that is a parabola and a gain that is a line, which saves a quarter of the work.</summary>
    private readonly struct Gentle : ICurves
    {
        [MethodImpl(Jit.Inline)]
        public static T Slope(T c1, T c2, T c3, T n) => T.MultiplyAdd(c2, n, c1);

        [MethodImpl(Jit.Inline)]
        public static T Gain(T g0, T g1, T g2, T g3, T n) => T.MultiplyAdd(g1, n, g0);
    }

    /// <summary>Horner's rule.</summary>
    private readonly struct Plain : IPolynomial
    {
        [MethodImpl(Jit.Inline)]
        public static T Factor(T e0, T e1, T e2, T n) => default;

        [MethodImpl(Jit.Inline)]
        public static T At(float* at, nint stride, T x, T factor)
        {
            T value = T.MultiplyAdd(T.Load(at + (5 * stride)), x, at + (4 * stride));
            value = T.MultiplyAdd(value, x, at + (3 * stride));
            value = T.MultiplyAdd(value, x, at + (2 * stride));
            value = T.MultiplyAdd(value, x, at + stride);
            return T.MultiplyAdd(value, x, at);
        }
    }

    /// <summary>
    /// The real part of a polynomial at x + iy is its value at x, less y² / 2 times its second derivative. Goertzel's recurrence gives
    /// that part with no complex product. The factor is -y².
    /// </summary>
    private readonly struct Emphasised : IPolynomial
    {
        [MethodImpl(Jit.Inline)]
        public static T Factor(T e0, T e1, T e2, T n) => T.MultiplyAdd(T.MultiplyAdd(e2, n, e1), n, e0);

        [MethodImpl(Jit.Inline)]
        public static T At(float* at, nint stride, T x, T factor)
        {
            T ofLast = x + x, ofEarlier = T.MultiplySubtract(x, x, factor);
            T b5 = T.Load(at + (5 * stride));
            T b4 = T.MultiplyAdd(b5, ofLast, at + (4 * stride));
            T b3 = T.MultiplyAdd(b4, ofLast, T.MultiplyAdd(b5, ofEarlier, at + (3 * stride)));
            T b2 = T.MultiplyAdd(b3, ofLast, T.MultiplyAdd(b4, ofEarlier, at + (2 * stride)));
            T b1 = T.MultiplyAdd(b2, ofLast, T.MultiplyAdd(b3, ofEarlier, at + stride));
            return T.MultiplyAdd(b1, x, T.MultiplyAdd(b2, ofEarlier, at));
        }
    }
}
