using System.Collections.Concurrent;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// An FFT of real frames, made for convolution and nothing else.
/// </summary>
/// <remarks>
/// A frame of N samples is a polynomial modulo X^N + 1. Being real, it is known from its remainder modulo X^(N/2) - i,
/// which is simply its first half as real parts and its second half as imaginary parts. Each stage splits X^n - w² into
/// X^(n/2) - w and X^(n/2) + w until N/2 values are left: the spectrum at odd multiples of π/N. So there is no packing
/// pass, no special bin at 0 Hz or Nyquist, and no bit reversal: bins stay in whatever order the stages leave them,
/// which a product of spectra does not mind. What runs past the frame's end wraps round negated.
/// </remarks>
internal sealed unsafe class FrameFft<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A split of no more bins goes through all its stages before the next is begun, within the first-level cache.</summary>
    private const int CachedBins = 1024;

    private static readonly ConcurrentDictionary<int, FrameFft<T>> Made = new();

    private readonly FftTwiddles<T> _twiddles;

    private FrameFft(int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 16 * T.Count);
        Debug.Assert(BitOperations.IsPow2(size), "Each stage halves the frame.");
        Size = size;
        _twiddles = new FftTwiddles<T>(Bins);
    }

    /// <summary>Samples in a frame, a power of two; also floats in a spectrum.</summary>
    public int Size { get; }

    /// <summary>A spectrum is this many real parts, then as many imaginary parts.</summary>
    public int Bins => Size / 2;

    private static int StagesInLanes
    {
        [MethodImpl(Jit.Inline)]
        get => BitOperations.Log2((uint)T.Count);
    }

    /// <summary>Whether the stages between whole vectors leave one over when taken in twos.</summary>
    private bool HasOddStage => int.IsOddInteger(BitOperations.Log2((uint)(Bins / T.Count)));

    /// <summary>Transforms hold only constants, so all scenes and threads share them.</summary>
    public static FrameFft<T> OfSize(int size) => Made.GetOrAdd(size, _ => new FrameFft<T>(size));

    /// <summary>The spectrum of a filter whose first tap lies at a sample that may be negative.</summary>
    public AlignedBuffer SpectrumOf(ReadOnlySpan<float> taps, int firstSample = 0)
    {
        var spectrum = new AlignedBuffer(Size);
        WriteSpectrum(taps, firstSample, spectrum.Span);
        return spectrum;
    }

    public void WriteSpectrum(ReadOnlySpan<float> taps, int firstSample, Span<float> spectrum)
    {
        Debug.Assert(taps.Length <= Size, "A longer filter would overwrite its own start.");
        spectrum[..Size].Clear();
        int before = Math.Clamp(-firstSample, 0, taps.Length);
        taps[before..].CopyTo(spectrum[Math.Max(firstSample, 0)..]);
        for (int i = 0; i < before; i++)
        {
            spectrum[Size + firstSample + i] = -taps[i];
        }

        fixed (float* frame = spectrum)
        {
            Forward(frame, frame);
        }
    }

    /// <summary>Transforms a frame; the spectrum may take its place.</summary>
    /// <remarks>
    /// Two stages to a pass: with more, the chains of dependent operations grow too long for the processor to overlap. Only the 32
    /// registers of AVX-512 make it pay to take a stage that is left over together with the next two.
    /// </remarks>
    public void Forward(float* frame, float* spectrum)
    {
        Debug.Assert(frame == spectrum || Math.Abs(frame - spectrum) >= Size, "The two are the same, or do not overlap.");
        if (!HasOddStage)
        {
            ForwardSplits(frame, spectrum, split: 1, count: 1, Bins);
            return;
        }

        if (T.Count == 16 && Bins <= CachedBins)
        {
            ForwardThreeStages(frame, spectrum);
            ForwardSplits(spectrum, spectrum, split: 8, count: 8, Bins / 8);
            return;
        }

        ForwardOneStage(frame, spectrum);
        ForwardSplits(spectrum, spectrum, split: 2, count: 2, Bins / 2);
    }

    /// <summary>Turns a spectrum back into its frame.</summary>
    public void Inverse(float* frame)
    {
        if (!HasOddStage)
        {
            InverseSplits(frame, split: 1, count: 1, Bins);
            return;
        }

        InverseSplits(frame, split: 2, count: 2, Bins / 2);
        InverseOneStage(frame);
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Twiddle(float* table, nint split) => new(T.All(table[2 * split]), T.All(table[(2 * split) + 1]));

    /// <summary>Takes some neighbouring splits of one length through all their stages.</summary>
    [MethodImpl(Jit.Kernel)]
    private void ForwardSplits(float* from, float* to, nint split, nint count, nint length)
    {
        if (count * length > CachedBins)
        {
            for (nint i = 0; i < count; i++, from += length, to += length)
            {
                ForwardTwoStages(from, to, split + i, 1, length);
                ForwardSplits(to, to, 4 * (split + i), 4, length / 4);
            }

            return;
        }

        for (; length > T.Count; split *= 4, count *= 4, length /= 4, from = to)
        {
            ForwardTwoStages(from, to, split, count, length);
        }

        ForwardInLanes(to, split, count);
    }

    [MethodImpl(Jit.Kernel)]
    private void InverseSplits(float* x, nint split, nint count, nint length)
    {
        if (count * length > CachedBins)
        {
            for (nint i = 0; i < count; i++, x += length)
            {
                InverseSplits(x, 4 * (split + i), 4, length / 4);
                InverseTwoStages(x, split + i, 1, length);
            }

            return;
        }

        nint vectors = length / T.Count;
        InverseInLanes(x, split * vectors, count * vectors);
        for (nint each = vectors / 4; each > 0; each /= 4)
        {
            InverseTwoStages(x, split * each, count * each, length / each);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void ForwardOneStage(float* from, float* to)
    {
        nint bins = Bins, half = bins / 2;
        ComplexLanes<T> w = Twiddle(_twiddles.OfSplits, 1);
        for (float* end = from + half; from < end; from += T.Count, to += T.Count)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(from, bins), b = ComplexLanes<T>.Load(from + half, bins);
            Butterflies<T>.One(ref a, ref b, w);
            a.Store(to, bins);
            b.Store(to + half, bins);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void ForwardThreeStages(float* from, float* to)
    {
        nint bins = Bins, eighth = bins / 8, quarter = 2 * eighth, last = 3 * eighth;
        float* table = _twiddles.OfSplits;
        ComplexLanes<T> w = Twiddle(table, 1), wLow = Twiddle(table, 2), wHigh = Twiddle(table, 3);
        for (float* end = from + eighth; from < end; from += T.Count, to += T.Count)
        {
            float* re = from, im = from + bins;
            ComplexLanes<T> a = Load(re, im, 0), b = Load(re, im, eighth), c = Load(re, im, quarter), d = Load(re, im, last);
            re += 4 * eighth;
            im += 4 * eighth;
            ComplexLanes<T> e = Load(re, im, 0), f = Load(re, im, eighth), g = Load(re, im, quarter), h = Load(re, im, last);
            Butterflies<T>.Two(ref d, ref h, w, ref c, ref g, w);
            Butterflies<T>.Two(ref b, ref f, w, ref a, ref e, w);
            Butterflies<T>.Two(ref b, ref d, wLow, ref f, ref h, wHigh);
            Butterflies<T>.Two(ref a, ref c, wLow, ref e, ref g, wHigh);
            Butterflies<T>.Two(ref a, ref b, Twiddle(table, 4), ref e, ref f, Twiddle(table, 6));
            Butterflies<T>.Two(ref c, ref d, Twiddle(table, 5), ref g, ref h, Twiddle(table, 7));
            re = to;
            im = to + bins;
            Store(a, re, im, 0);
            Store(b, re, im, eighth);
            Store(c, re, im, quarter);
            Store(d, re, im, last);
            re += 4 * eighth;
            im += 4 * eighth;
            Store(e, re, im, 0);
            Store(f, re, im, eighth);
            Store(g, re, im, quarter);
            Store(h, re, im, last);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void InverseOneStage(float* x)
    {
        nint bins = Bins, half = bins / 2;
        ComplexLanes<T> w = Twiddle(_twiddles.OfSplits, 1);
        for (float* end = x + half; x < end; x += T.Count)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(x, bins), b = ComplexLanes<T>.Load(x + half, bins);
            Butterflies<T>.Inverse(ref a, ref b, w);
            a.Store(x, bins);
            b.Store(x + half, bins);
        }
    }

    /// <remarks>Offsets are worked out beforehand, so that each load and store is one instruction.</remarks>
    [MethodImpl(Jit.Kernel)]
    private void ForwardTwoStages(float* from, float* to, nint split, nint count, nint length)
    {
        nint quarter = length >> 2, half = length >> 1, last = half + quarter, bins = Bins;
        float* table = _twiddles.OfSplits;
        for (nint lastSplit = split + count; split < lastSplit; split++, from += last, to += last)
        {
            ComplexLanes<T> w = Twiddle(table, split), wLow = Twiddle(table, 2 * split), wHigh = Twiddle(table, (2 * split) + 1);
            for (float* end = from + quarter; from < end; from += T.Count, to += T.Count)
            {
                float* fromIm = from + bins, toIm = to + bins;
                ComplexLanes<T> b = Load(from, fromIm, quarter), d = Load(from, fromIm, last);
                ComplexLanes<T> a = Load(from, fromIm, 0), c = Load(from, fromIm, half);
                Butterflies<T>.Two(ref b, ref d, w, ref a, ref c, w);
                Butterflies<T>.Two(ref a, ref b, wLow, ref c, ref d, wHigh);
                Store(a, to, toIm, 0);
                Store(b, to, toIm, quarter);
                Store(c, to, toIm, half);
                Store(d, to, toIm, last);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> LaneTwiddle(float* table, nint index) =>
        new(T.Load(table + (2 * index * T.Count)), T.Load(table + (((2 * index) + 1) * T.Count)));

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Load(float* re, float* im, nint offset) => new(T.Load(re + offset), T.Load(im + offset));

    [MethodImpl(Jit.Inline)]
    private static void Store(ComplexLanes<T> value, float* re, float* im, nint offset)
    {
        value.Re.Store(re + offset);
        value.Im.Store(im + offset);
    }

    [MethodImpl(Jit.Kernel)]
    private void InverseTwoStages(float* x, nint split, nint count, nint length)
    {
        nint bins = Bins, quarter = length / 4;
        float* table = _twiddles.OfSplits;
        for (nint last = split + count; split < last; split++, x += 3 * quarter)
        {
            ComplexLanes<T> w = Twiddle(table, split), wLow = Twiddle(table, 2 * split), wHigh = Twiddle(table, (2 * split) + 1);
            for (float* end = x + quarter; x < end; x += T.Count)
            {
                ComplexLanes<T> a = ComplexLanes<T>.Load(x, bins), b = ComplexLanes<T>.Load(x + quarter, bins);
                ComplexLanes<T> c = ComplexLanes<T>.Load(x + (2 * quarter), bins), d = ComplexLanes<T>.Load(x + (3 * quarter), bins);
                Butterflies<T>.Inverse(ref a, ref b, wLow);
                Butterflies<T>.Inverse(ref c, ref d, wHigh);
                Butterflies<T>.Inverse(ref a, ref c, w);
                Butterflies<T>.Inverse(ref b, ref d, w);
                a.Store(x, bins);
                b.Store(x + quarter, bins);
                c.Store(x + (2 * quarter), bins);
                d.Store(x + (3 * quarter), bins);
            }
        }
    }

    /// <summary>The stages whose partners share a vector, for splits that are one vector long.</summary>
    [MethodImpl(Jit.Kernel)]
    private void ForwardInLanes(float* x, nint split, nint count)
    {
        nint bins = Bins, perPair = 2 * T.Count * StagesInLanes;
        float* twiddles = TwiddlesInLanes(split);
        for (float* end = x + (count * T.Count), im = x + bins; x < end; x += 4 * T.Count, im += 4 * T.Count, twiddles += 2 * perPair)
        {
            ComplexLanes<T> a = Load(x, im, 0), b = Load(x, im, T.Count), c = Load(x, im, 2 * T.Count), d = Load(x, im, 3 * T.Count);
            Stage(ref a, ref b, ref c, ref d, twiddles, 0);
            Stage(ref a, ref b, ref c, ref d, twiddles, 1);
            Stage(ref a, ref b, ref c, ref d, twiddles, 2);
            Stage(ref a, ref b, ref c, ref d, twiddles, 3);
            Store(a, x, im, 0);
            Store(b, x, im, T.Count);
            Store(c, x, im, 2 * T.Count);
            Store(d, x, im, 3 * T.Count);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Stage(
        ref ComplexLanes<T> a, ref ComplexLanes<T> b, ref ComplexLanes<T> c, ref ComplexLanes<T> d, float* twiddles, int stage)
    {
        if (T.Count >> stage > 1)
        {
            T.Pair(ref a.Re, ref b.Re, stage);
            T.Pair(ref a.Im, ref b.Im, stage);
            T.Pair(ref c.Re, ref d.Re, stage);
            T.Pair(ref c.Im, ref d.Im, stage);
            Butterflies<T>.Two(ref a, ref b, LaneTwiddle(twiddles, stage), ref c, ref d, LaneTwiddle(twiddles, stage + StagesInLanes));
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void InverseInLanes(float* x, nint split, nint count)
    {
        nint bins = Bins, perPair = 2 * T.Count * StagesInLanes;
        float* twiddles = TwiddlesInLanes(split);
        T scale = T.All(1f / bins);
        for (float* end = x + (count * T.Count); x < end; x += 2 * T.Count, twiddles += perPair)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(x, bins) * scale, b = ComplexLanes<T>.Load(x + T.Count, bins) * scale;
            InverseStage(ref a, ref b, twiddles, 3);
            InverseStage(ref a, ref b, twiddles, 2);
            InverseStage(ref a, ref b, twiddles, 1);
            InverseStage(ref a, ref b, twiddles, 0);
            a.Store(x, bins);
            b.Store(x + T.Count, bins);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void InverseStage(ref ComplexLanes<T> a, ref ComplexLanes<T> b, float* twiddles, int stage)
    {
        if (T.Count >> stage > 1)
        {
            Butterflies<T>.Inverse(ref a, ref b, LaneTwiddle(twiddles, stage));
            T.Unpair(ref a.Re, ref b.Re, stage);
            T.Unpair(ref a.Im, ref b.Im, stage);
        }
    }

    [MethodImpl(Jit.Inline)]
    private float* TwiddlesInLanes(nint split) => _twiddles.InLanes + (((split * T.Count) - Bins) * StagesInLanes);
}
