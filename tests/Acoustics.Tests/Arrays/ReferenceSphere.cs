using System.Numerics;
using MathNet.Numerics;

namespace RenderFarm.Acoustics.Tests.Arrays;

/// <summary>The pressure on a rigid sphere, term by term from Math.NET's Bessel functions (Duda and Martens, 1998, equation 7).</summary>
internal sealed class ReferenceSphere
{
    private readonly Complex[] _terms;

    /// <summary>For a source of unit pressure at 1 m, with the flight from it.</summary>
    public ReferenceSphere(double radius, double distance, double frequency)
    {
        double k = Math.Tau * frequency / Hear.C;
        static Complex Hankel(int n, double x) => new(SpecialFunctions.SphericalBesselJ(n, x), -SpecialFunctions.SphericalBesselY(n, x));
        static Complex Slope(int n, double x) => (n / x * Hankel(n, x)) - Hankel(n + 1, x);
        _terms = [.. Enumerable.Range(0, (int)(k * radius) + 22)
            .Select(n => -((2 * n) + 1) * Hankel(n, k * distance) / Slope(n, k * radius) / (k * radius * radius))];
    }

    public Complex Pressure(double cosine)
    {
        List<double> legendre = [1, cosine];
        for (int n = 1; n < _terms.Length; n++)
        {
            legendre.Add(((((2 * n) + 1) * cosine * legendre[n]) - (n * legendre[n - 1])) / (n + 1));
        }

        return _terms.Zip(legendre, (term, weight) => term * weight).Aggregate(Complex.Add);
    }
}
