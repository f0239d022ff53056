using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Bin-by-bin arithmetic on the spectra of <see cref="FrameFft{T}"/>.</summary>
internal static unsafe class Spectra<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>One vector of bins of a weighted sum of three spectra.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> Blend(float* a, float* b, float* c, nint bins, T gainA, T gainB, T gainC) =>
        new(BlendAt(0, a, b, c, gainA, gainB, gainC), BlendAt(bins, a, b, c, gainA, gainB, gainC));

    /// <summary>The same for one vector of real or of imaginary parts, some floats further on.</summary>
    [MethodImpl(Jit.Inline)]
    public static T BlendAt(nint offset, float* a, float* b, float* c, T gainA, T gainB, T gainC)
    {
        T sum = T.Multiply(a + offset, gainA);
        sum = T.MultiplyAdd(b + offset, gainB, sum);
        return T.MultiplyAdd(c + offset, gainC, sum);
    }

    [MethodImpl(Jit.Kernel)]
    public static void WriteProduct(float* product, float* a, float* b, nint bins)
    {
        Debug.Assert(bins % T.Count == 0, "A spectrum is whole vectors.");
        for (nint i = 0; i < bins; i += T.Count)
        {
            (ComplexLanes<T>.Load(a + i, bins) * ComplexLanes<T>.Load(b + i, bins)).Store(product + i, bins);
        }
    }

    /// <summary>sum += a * b.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void AddProduct(float* sum, float* a, float* b, nint bins)
    {
        Debug.Assert(bins % T.Count == 0, "A spectrum is whole vectors.");
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T>.MultiplyAdd(
                ComplexLanes<T>.Load(a + i, bins), ComplexLanes<T>.Load(b + i, bins), ComplexLanes<T>.Load(sum + i, bins))
                .Store(sum + i, bins);
        }
    }
}
