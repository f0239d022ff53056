using System.Numerics;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// A point on a rigid sphere and a source outside it. Distances are in radii, and the cosine is of the angle between them.
/// </summary>
internal static class RigidSphere
{
    /// <summary>The pressure at the point against that at the centre with the sphere absent (Rabinowitz; Duda and Martens).</summary>
    /// <param name="wavenumber">Radians for each radius.</param>
    public static double Gain(double distance, double cosine, double wavenumber)
    {
        // The spherical Hankel functions overflow at high orders, so only ratios of them are carried.
        Complex step = -Complex.ImaginaryOne, farStep = step, ratio = 1, sum = 0;
        (double legendre, double previous) = (1, 0);
        for (int m = 0; m < wavenumber + 10 || ratio.Magnitude > 1e-7; m++)
        {
            sum += ((2 * m) + 1) * legendre * ratio / ((wavenumber / step) - (m + 1));
            step = (((2 * m) + 1) / wavenumber) - (1 / step);
            farStep = (((2 * m) + 1) / (wavenumber * distance)) - (1 / farStep);
            ratio *= farStep / step;
            (previous, legendre) = (legendre, ((((2 * m) + 1) * cosine * legendre) - (m * previous)) / (m + 1));
        }

        return sum.Magnitude;
    }

    /// <summary>How much longer the way to the point is than that to the centre: straight, or a tangent and then round.</summary>
    public static double ExtraPath(double distance, double cosine) => cosine * distance > 1
        ? Math.Sqrt((distance * distance) + 1 - (2 * distance * cosine)) - distance
        : Math.Sqrt((distance * distance) - 1) + Math.Acos(Math.Max(cosine, -1)) - Math.Acos(1 / distance) - distance;
}
