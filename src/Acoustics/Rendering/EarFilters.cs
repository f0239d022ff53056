using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// A path's whole filter to each ear at one control point, all but the ears' mean delay. It holds only the ingredients, and multiplies
/// them out for a few bins at a time.
/// </summary>
/// <param name="lagRe">The real parts of <see cref="DelaySpectra{T}"/>' factors for the left ear's lag.</param>
internal readonly unsafe struct EarFilters<T>(EarSpectra<T> spectra, Blend blend, PathFilter filter, float* lagRe, float* lagIm)
    where T : unmanaged, ILanes<T>
{
    private readonly float* _a = spectra.RowOf(blend.A);
    private readonly float* _b = spectra.RowOf(blend.B);
    private readonly float* _c = spectra.RowOf(blend.C);
    private readonly (float A, float B, float C) _gains = (blend.GainA, blend.GainB, blend.GainC);

    /// <summary>One vector of bins.</summary>
    [MethodImpl(Jit.Inline)]
    public void At(nint bin, nint bins, out ComplexLanes<T> left, out ComplexLanes<T> right)
    {
        ComplexLanes<T> path = filter.At(bin, bins, T.All(filter.NearWeight), T.All(filter.FarWeight));
        Lag(path, DelaySpectra<T>.At(lagRe, lagIm, bin), out ComplexLanes<T> late, out ComplexLanes<T> early);
        float* a = _a + (4 * bin), b = _b + (4 * bin), c = _c + (4 * bin);
        T gainA = T.All(_gains.A), gainB = T.All(_gains.B), gainC = T.All(_gains.C);
        left = EarSpectra<T>.Blend(0, a, b, c, gainA, gainB, gainC) * late;
        right = EarSpectra<T>.Blend(1, a, b, c, gainA, gainB, gainC) * early;
    }

    /// <summary>For each vector of some bins, writes the left ear's filter and then the right's.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Write(nint from, nint to, nint bins, float* filters)
    {
        float* a = _a + (4 * from), b = _b + (4 * from), c = _c + (4 * from);
        T gainA = T.All(_gains.A), gainB = T.All(_gains.B), gainC = T.All(_gains.C);
        PathFilter path = filter;
        T near = T.All(path.NearWeight), far = T.All(path.FarWeight);
        float* re = lagRe, im = lagIm;
        for (nint i = from; i < to; i += T.Count, a += 4 * T.Count, b += 4 * T.Count, c += 4 * T.Count, filters += 4 * T.Count)
        {
            Lag(path.At(i, bins, near, far), DelaySpectra<T>.At(re, im, i), out ComplexLanes<T> late, out ComplexLanes<T> early);
            (EarSpectra<T>.Blend(0, a, b, c, gainA, gainB, gainC) * late).Store(filters, T.Count);
            (EarSpectra<T>.Blend(1, a, b, c, gainA, gainB, gainC) * early).Store(filters + (2 * T.Count), T.Count);
        }
    }

    /// <summary>A filter times a phasor and times its conjugate, which share their products.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Lag(ComplexLanes<T> filter, ComplexLanes<T> lag, out ComplexLanes<T> late, out ComplexLanes<T> early)
    {
        T re = filter.Re * lag.Re, im = filter.Im * lag.Re;
        late = new ComplexLanes<T>(T.MultiplySubtract(filter.Im, lag.Im, re), T.MultiplyAdd(filter.Re, lag.Im, im));
        early = new ComplexLanes<T>(T.MultiplyAdd(filter.Im, lag.Im, re), T.MultiplySubtract(filter.Re, lag.Im, im));
    }
}
