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
    private static readonly ConcurrentDictionary<int, FrameFft<T>> Made = new();

    private readonly FftTwiddles _twiddles;

    private FrameFft(int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 16 * T.Count);
        Debug.Assert(BitOperations.IsPow2(size), "Each stage halves the frame.");
        Size = size;
        _twiddles = new FftTwiddles(Bins, T.Count);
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
        for (int i = 0, sample = firstSample; i < taps.Length; i++, sample++)
        {
            spectrum[sample < 0 ? sample + Size : sample] = sample < 0 ? -taps[i] : taps[i];
        }

        fixed (float* frame = spectrum)
        {
            Forward(frame, frame);
        }
    }

    /// <summary>Transforms a frame; the spectrum may take its place.</summary>
    /// <remarks>Two stages to a pass: with more, the chains of dependent operations grow too long for the processor to overlap.</remarks>
    [MethodImpl(Jit.Kernel)]
    public void Forward(float* frame, float* spectrum)
    {
        Debug.Assert(frame == spectrum || Math.Abs(frame - spectrum) >= Size, "The two are the same, or do not overlap.");
        int splits = 1, vectors = Bins / T.Count;
        if (int.IsOddInteger(BitOperations.Log2((uint)vectors)))
        {
            ForwardOneStage(frame, spectrum);
            frame = spectrum;
            splits = 2;
        }

        for (; splits < vectors; splits *= 4, frame = spectrum)
        {
            ForwardTwoStages(frame, spectrum, splits);
        }

        for (int stage = 0; stage < StagesInLanes; stage += 2)
        {
            ForwardInLanes(spectrum, stage);
        }
    }

    /// <summary>Turns a spectrum back into its frame. It runs once for all paths, so it is left plain.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Inverse(float* frame)
    {
        nint bins = Bins;
        T scale = T.All(1f / bins);
        int stages = StagesInLanes;
        for (nint i = 0; i < bins; i += 2 * T.Count)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(frame + i, bins) * scale, b = ComplexLanes<T>.Load(frame + i + T.Count, bins) * scale;
            for (int stage = stages - 1; stage >= 0; stage--)
            {
                var w = ComplexLanes<T>.Load(_twiddles.InLanes + (i * stages) + (2 * stage * T.Count), T.Count);
                (a, b) = (a + b, (a - b).TimesConjugate(w));
                T.Unzip(ref a.Re, ref b.Re);
                T.Unzip(ref a.Im, ref b.Im);
            }

            a.Store(frame + i, bins);
            b.Store(frame + i + T.Count, bins);
        }

        for (nint half = T.Count; half < bins; half *= 2)
        {
            for (nint start = 0, split = bins / (2 * half); start < bins; start += 2 * half, split++)
            {
                ComplexLanes<T> w = Twiddle(_twiddles.OfSplits, split);
                for (float* x = frame + start; x < frame + start + half; x += T.Count)
                {
                    ComplexLanes<T> a = ComplexLanes<T>.Load(x, bins), b = ComplexLanes<T>.Load(x + half, bins);
                    (a + b).Store(x, bins);
                    (a - b).TimesConjugate(w).Store(x + half, bins);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Twiddle(float* table, nint split) => new(T.All(table[2 * split]), T.All(table[(2 * split) + 1]));

    [MethodImpl(Jit.Inline)]
    private static void Butterfly(ref ComplexLanes<T> a, ref ComplexLanes<T> b, ComplexLanes<T> w)
    {
        ComplexLanes<T> turned = b * w;
        b = a - turned;
        a += turned;
    }

    /// <summary>A stage whose partners share a vector. Interleaving two vectors brings them into the same lane.</summary>
    [MethodImpl(Jit.Inline)]
    private static void ButterflyInLanes(ref ComplexLanes<T> a, ref ComplexLanes<T> b, float* twiddles)
    {
        T.Zip(ref a.Re, ref b.Re);
        T.Zip(ref a.Im, ref b.Im);
        Butterfly(ref a, ref b, ComplexLanes<T>.Load(twiddles, T.Count));
    }

    [MethodImpl(Jit.Kernel)]
    private void ForwardOneStage(float* from, float* to)
    {
        nint bins = Bins, half = bins / 2;
        ComplexLanes<T> w = Twiddle(_twiddles.OfSplits, 1);
        for (float* end = from + half; from < end; from += T.Count, to += T.Count)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(from, bins), b = ComplexLanes<T>.Load(from + half, bins);
            Butterfly(ref a, ref b, w);
            a.Store(to, bins);
            b.Store(to + half, bins);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void ForwardTwoStages(float* from, float* to, int splits)
    {
        nint bins = Bins, quarter = Bins / splits / 4;
        float* table = _twiddles.OfSplits;
        for (nint split = splits; split < 2 * splits; split++, from += 3 * quarter, to += 3 * quarter)
        {
            ComplexLanes<T> w = Twiddle(table, split), wLow = Twiddle(table, 2 * split), wHigh = Twiddle(table, (2 * split) + 1);
            for (float* end = from + quarter; from < end; from += T.Count, to += T.Count)
            {
                ComplexLanes<T> a = ComplexLanes<T>.Load(from, bins), b = ComplexLanes<T>.Load(from + quarter, bins);
                ComplexLanes<T> c = ComplexLanes<T>.Load(from + (2 * quarter), bins), d = ComplexLanes<T>.Load(from + (3 * quarter), bins);
                Butterfly(ref a, ref c, w);
                Butterfly(ref b, ref d, w);
                Butterfly(ref a, ref b, wLow);
                Butterfly(ref c, ref d, wHigh);
                a.Store(to, bins);
                b.Store(to + quarter, bins);
                c.Store(to + (2 * quarter), bins);
                d.Store(to + (3 * quarter), bins);
            }
        }
    }

    /// <summary>One stage and, if there is one, the next.</summary>
    [MethodImpl(Jit.Kernel)]
    private void ForwardInLanes(float* x, int stage)
    {
        nint bins = Bins, perStage = 2 * T.Count, perPair = perStage * StagesInLanes;
        float* twiddles = _twiddles.InLanes + (stage * perStage);
        for (float* end = x + bins; x < end; x += 4 * T.Count, twiddles += 2 * perPair)
        {
            ComplexLanes<T> a = ComplexLanes<T>.Load(x, bins), b = ComplexLanes<T>.Load(x + T.Count, bins);
            ComplexLanes<T> c = ComplexLanes<T>.Load(x + (2 * T.Count), bins), d = ComplexLanes<T>.Load(x + (3 * T.Count), bins);
            ButterflyInLanes(ref a, ref b, twiddles);
            ButterflyInLanes(ref c, ref d, twiddles + perPair);
            if (stage + 1 < StagesInLanes)
            {
                ButterflyInLanes(ref a, ref b, twiddles + perStage);
                ButterflyInLanes(ref c, ref d, twiddles + perPair + perStage);
            }

            a.Store(x, bins);
            b.Store(x + T.Count, bins);
            c.Store(x + (2 * T.Count), bins);
            d.Store(x + (3 * T.Count), bins);
        }
    }
}
