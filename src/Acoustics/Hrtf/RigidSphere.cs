using System.Numerics;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// A point on a rigid sphere and a source outside it. Distances are in radii, and the cosine is of the angle between them.
/// </summary>
internal static class RigidSphere
{
    /// <summary>A source at this distance makes a plane wave.</summary>
    public const double FarAway = 1e6;

    /// <summary>The series has no value at 0 Hz, but a limit.</summary>
    private const double MinWavenumber = 1e-5;

    /// <summary>The pressure at the point against that at the centre with the sphere absent (Rabinowitz; Duda and Martens).</summary>
    /// <param name="wavenumber">Radians for each radius.</param>
    public static Complex Pressure(double distance, double cosine, double wavenumber) =>
        -Complex.FromPolarCoordinates(1, wavenumber) * Complex.Conjugate(LegendreSeries(Modes(distance, wavenumber), cosine));

    public static double Gain(double distance, double cosine, double wavenumber) => Pressure(distance, cosine, wavenumber).Magnitude;

    /// <summary>The covariance of two points in a diffuse field of unit power, as a function of the cosine between them.</summary>
    public static Func<double, Complex> DiffuseCovariance(double wavenumber)
    {
        List<Complex> powers = Modes(FarAway, wavenumber).ConvertAll(mode => mode * Complex.Conjugate(mode));
        return cosine => LegendreSeries(powers, cosine);
    }

    /// <summary>How much longer the way to the point is than that to the centre: straight, or a tangent and then round.</summary>
    public static double ExtraPath(double distance, double cosine) => cosine * distance > 1
        ? Math.Sqrt((distance * distance) + 1 - (2 * distance * cosine)) - distance
        : Math.Sqrt((distance * distance) - 1) + Math.Acos(Math.Max(cosine, -1)) - Math.Acos(1 / distance) - distance;

    /// <summary>The series' term of each order, without its Legendre polynomial.</summary>
    private static List<Complex> Modes(double distance, double wavenumber)
    {
        // The spherical Hankel functions overflow at high orders, so only ratios of them are carried.
        double k = Math.Max(wavenumber, MinWavenumber);
        Complex step = -Complex.ImaginaryOne;
        Complex farStep = step;
        Complex ratio = 1;
        List<Complex> modes = [];
        for (int m = 0; m < k + 10 || ratio.Magnitude > 1e-7; m++)
        {
            modes.Add(ratio / ((k / step) - (m + 1)));
            step = (((2 * m) + 1) / k) - (1 / step);
            farStep = (((2 * m) + 1) / (k * distance)) - (1 / farStep);
            ratio *= farStep / step;
        }

        return modes;
    }

    private static Complex LegendreSeries(List<Complex> terms, double cosine)
    {
        Complex sum = 0;
        (double legendre, double previous) = (1, 0);
        for (int m = 0; m < terms.Count; m++)
        {
            sum += ((2 * m) + 1) * legendre * terms[m];
            (previous, legendre) = (legendre, ((((2 * m) + 1) * cosine * legendre) - (m * previous)) / (m + 1));
        }

        return sum;
    }
}
