using System.Numerics;

namespace RenderFarm.Acoustics.Dsp;

internal static class Faddeeva
{
    /// <summary>exp(-z²) erfc(-iz), to about six digits: its power series near the origin, a continued fraction beyond.</summary>
    public static Complex W(Complex z)
    {
        if (z.Magnitude < 4)
        {
            Complex square = -z * z, even = 1, odd = new Complex(0, 2 / Math.Sqrt(Math.PI)) * z, sum = even + odd;
            for (int n = 1; n < 70; n++)
            {
                even *= square / n;
                odd *= square / (n + 0.5);
                sum += even + odd;
            }

            return sum;
        }

        if (z.Imaginary < 0)
        {
            return (2 * Complex.Exp(-z * z)) - W(-z);
        }

        Complex tail = z;
        for (int n = 12; n > 0; n--)
        {
            tail = z - (n / 2.0 / tail);
        }

        return new Complex(0, 1 / Math.Sqrt(Math.PI)) / tail;
    }
}
