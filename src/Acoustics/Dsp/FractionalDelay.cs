namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// The interpolator behind every path's delay: a 48-tap Kaiser sinc, whose taps are in turn polynomials in the
/// fraction (Farrow's form). Its error is under -75 dB up to a third of the sample rate and -55 dB up to 0.44 of it.
/// </summary>
internal static class FractionalDelay
{
    /// <summary>A value between samples n and n + 1 reads samples n + 1 - Reach to n + Reach.</summary>
    public const int Reach = 24;

    public const int Taps = 2 * Reach;
    public const int Degree = 5;

    private const double KaiserBeta = 9;
    private const int KernelSteps = 512;

    private static readonly Lazy<float[]> KernelTable = new(() =>
        [.. Enumerable.Range(0, (Reach * KernelSteps) + 2).Select(step => (float)Kernel((double)step / KernelSteps))]);

    /// <summary>For each tap, the coefficients of fraction¹ to fraction⁵. That of fraction⁰ is the sample itself.</summary>
    public static float[] Coefficients { get; } = [.. Enumerable.Range(0, Taps).SelectMany(tap => Polynomial(tap + 1 - Reach))];

    /// <summary>
    /// The value at a position when the signal is read <paramref name="speed"/> times faster than it was recorded:
    /// the kernel widens to stop what would rise past Nyquist. Reads Reach * speed samples to each side.
    /// </summary>
    public static float ValueAtSpeed(ReadOnlySpan<float> samples, int index, double offset, double speed)
    {
        float[] table = KernelTable.Value;
        double stepsPerSample = KernelSteps / speed;
        double sum = 0;
        for (int n = (int)Math.Ceiling(offset - (Reach * speed)); n < offset + (Reach * speed); n++)
        {
            double steps = Math.Abs(n - offset) * stepsPerSample;
            int step = (int)steps;
            sum += samples[index + n] * (table[step] + ((steps - step) * (table[step + 1] - table[step])));
        }

        return (float)(sum / speed);
    }

    /// <summary>Some taps, later by a number of samples from 0 up to the new length.</summary>
    public static float[] Delayed(float[] taps, double delay, int length)
    {
        int margin = length + Reach;
        float[] padded = [.. new float[margin], .. taps, .. new float[margin]];
        return [.. Enumerable.Range(0, length).Select(n => ValueAtSpeed(padded, margin, n - delay, 1))];
    }

    private static double Kernel(double x) => Windows.KaiserSinc(x, 1, Reach, KaiserBeta);

    /// <summary>
    /// Interpolates a tap's weight at Chebyshev-Lobatto fractions. They include 0 and 1, so nothing steps when a delay
    /// passes a whole sample.
    /// </summary>
    private static IEnumerable<float> Polynomial(int sample)
    {
        double[] fractions = [.. Enumerable.Range(0, Degree + 1).Select(i => 0.5 - (0.5 * double.CosPi((double)i / Degree)))];
        double[] c = Array.ConvertAll(fractions, fraction => Kernel(sample - fraction));

        // Newton's divided differences, then multiplied out in place.
        for (int k = 1; k <= Degree; k++)
        {
            for (int i = Degree; i >= k; i--)
            {
                c[i] = (c[i] - c[i - 1]) / (fractions[i] - fractions[i - k]);
            }
        }

        for (int k = Degree - 1; k >= 0; k--)
        {
            for (int i = k; i < Degree; i++)
            {
                c[i] -= fractions[k] * c[i + 1];
            }
        }

        return c.Skip(1).Select(coefficient => (float)coefficient);
    }
}
