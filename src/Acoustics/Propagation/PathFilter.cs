using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// What a path does to each bin in one frame: a spectrum, times a real gain that lies between two tabulated ones. It is
/// multiplied out where it is used, since storing the product would cost more than computing it.
/// </summary>
internal readonly unsafe struct PathFilter(float* spectrum, float* nearGains, float* farGains, float fraction)
{
    public float Fraction { get; } = fraction;

    /// <param name="fraction"><see cref="Fraction"/> in every lane.</param>
    [MethodImpl(Hot.Inline)]
    public ComplexLanes<T> At<T>(nint bin, nint bins, T fraction)
        where T : unmanaged, ILanes<T>
    {
        T near = T.Load(nearGains + bin);
        return ComplexLanes<T>.Load(spectrum + bin, bins) * T.MultiplyAdd(T.Load(farGains + bin) - near, fraction, near);
    }
}
