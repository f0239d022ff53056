namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// The interpolator behind every path's delay: a 48-tap Kaiser sinc, whose taps are in turn polynomials in the
/// fraction (Farrow's form). Its error is under -75 dB up to a third of the sample rate and -55 dB up to 0.44 of it.
/// </summary>
internal static class FractionalDelay
{
    /// <summary>A value between samples n and n + 1 reads samples n + 1 - Reach to n + Reach.</summary>
    public const int Reach = 24;

    public const int Degree = 5;

    private const double KaiserBeta = 9;

    /// <summary>
    /// For each tap from n + Reach down to n + 1, the coefficients of its polynomial in the fraction less a half. The tap as far to
    /// the other side has the same, with the odd ones negated.
    /// </summary>
    public static float[] Coefficients { get; } = AllPolynomials();

    /// <summary>Some taps, later by a number of samples from 0 up to the new length.</summary>
    public static float[] Delayed(float[] taps, double delay, int length)
    {
        int whole = (int)delay;
        var delayed = new float[length];
        for (int lag = whole + 1 - Reach; lag <= whole + Reach; lag++)
        {
            double weight = Kernel(lag - delay);
            for (int n = Math.Max(lag, 0); n < Math.Min(length, lag + taps.Length); n++)
            {
                delayed[n] += (float)(weight * taps[n - lag]);
            }
        }

        return delayed;
    }

    private static double Kernel(double x) => Windows.KaiserSinc(x, 1, Reach, KaiserBeta);

    private static float[] AllPolynomials()
    {
        var coefficients = new float[Reach * (Degree + 1)];
        for (int tap = 0; tap < Reach; tap++)
        {
            double[] polynomial = Polynomial(Reach - tap);
            for (int power = 0; power <= Degree; power++)
            {
                coefficients[(tap * (Degree + 1)) + power] = (float)polynomial[power];
            }
        }

        return coefficients;
    }

    /// <summary>
    /// Interpolates a tap's weight at Chebyshev-Lobatto fractions. They include 0 and 1, so nothing steps when a delay
    /// passes a whole sample.
    /// </summary>
    private static double[] Polynomial(int sample)
    {
        var offsets = new double[Degree + 1];
        var c = new double[Degree + 1];
        for (int i = 0; i <= Degree; i++)
        {
            offsets[i] = -0.5 * double.CosPi((double)i / Degree);
            c[i] = Kernel(sample - 0.5 - offsets[i]);
        }

        // Newton's divided differences, then multiplied out in place.
        for (int k = 1; k <= Degree; k++)
        {
            for (int i = Degree; i >= k; i--)
            {
                c[i] = (c[i] - c[i - 1]) / (offsets[i] - offsets[i - k]);
            }
        }

        for (int k = Degree - 1; k >= 0; k--)
        {
            for (int i = k; i < Degree; i++)
            {
                c[i] -= offsets[k] * c[i + 1];
            }
        }

        return c;
    }
}
