using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>Values for the eight octave bands, in the lanes of one vector.</summary>
internal static class Octaves
{
    public const int Count = 8;

    /// <summary>The band of 1 kHz.</summary>
    public const int Middle = 3;

    public static Vector256<float> Of(BandCurve curve) => Of(curve.At);

    public static Vector256<float> Of(Func<double, double> valueAtFrequency) => ByBand(band => valueAtFrequency(Centre(band)));

    public static Vector256<float> ByBand(Func<int, double> valueInBand)
    {
        Span<float> values = stackalloc float[Count];
        for (int band = 0; band < Count; band++)
        {
            values[band] = (float)valueInBand(band);
        }

        return Vector256.Create<float>(values);
    }

    public static double Centre(int band) => 125 << band;

    /// <summary>In one fixed order, so that every processor rounds alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector256<float> values)
    {
        Vector128<float> four = values.GetLower() + values.GetUpper();
        return (four[0] + four[1]) + (four[2] + four[3]);
    }

    /// <summary>exp(-nepers), and zero where that would be a slow, denormal number.</summary>
    public static Vector256<float> Decay(Vector256<float> nepers)
    {
        Span<float> values = stackalloc float[Count];
        for (int band = 0; band < Count; band++)
        {
            values[band] = nepers[band] > 50 ? 0 : (float)Math.Exp(-nepers[band]);
        }

        return Vector256.Create<float>(values);
    }
}
