using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// What a path does to each bin at one control point: a spectrum, times a weighted sum of the air's gains at two distances. It is
/// multiplied out where it is used, since storing the product would cost more than computing it.
/// </summary>
internal readonly unsafe struct PathFilter(float* spectrum, float* nearGains, float* farGains, float nearWeight, float farWeight)
{
    public float* Spectrum { get; init; } = spectrum;

    public float NearWeight { get; } = nearWeight;

    public float FarWeight { get; } = farWeight;

    /// <param name="near"><see cref="NearWeight"/> in every lane.</param>
    /// <param name="far"><see cref="FarWeight"/> in every lane.</param>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> At<T>(nint bin, nint bins, T near, T far)
        where T : unmanaged, ILanes<T>
    {
        Debug.Assert(bin >= 0 && bin + T.Count <= bins, "The vector lies within the spectrum.");
        T air = T.MultiplyAdd(farGains + bin, far, T.Multiply(nearGains + bin, near));
        float* re = Spectrum + bin;
        return new ComplexLanes<T>(T.Multiply(re, air), T.Multiply(re + bins, air));
    }
}
