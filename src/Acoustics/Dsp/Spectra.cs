using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>Bin-by-bin arithmetic on the spectra of <see cref="FrameFft{T}"/>.</summary>
internal static unsafe class Spectra<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>sum += a * b.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void AddProduct(float* sum, float* a, float* b, nint bins)
    {
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T>.MultiplyAdd(ComplexLanes<T>.Load(a + i, bins), ComplexLanes<T>.Load(b + i, bins), ComplexLanes<T>.Load(sum + i, bins))
                .Store(sum + i, bins);
        }
    }
}
