namespace RenderFarm.Acoustics.Dsp;

internal static class Windows
{
    /// <summary>An ideal low-pass under a Kaiser window.</summary>
    /// <param name="x">Samples from the centre.</param>
    /// <param name="cutoff">As a share of the Nyquist frequency.</param>
    public static double KaiserSinc(double x, double cutoff, double halfWidth, double beta)
    {
        double inside = 1 - (x * x / (halfWidth * halfWidth));
        double sinc = x == 0 ? cutoff : double.SinPi(cutoff * x) / (Math.PI * x);
        return inside <= 0 ? 0 : sinc * BesselI0(beta * Math.Sqrt(inside)) / BesselI0(beta);
    }

    /// <summary>1 up to <paramref name="start"/>, then half a cosine down to 0 at <paramref name="end"/>.</summary>
    public static double Taper(double x, double start, double end) =>
        0.5 + (0.5 * double.CosPi(Math.Clamp((x - start) / (end - start), 0, 1)));

    private static double BesselI0(double x) => MathNet.Numerics.SpecialFunctions.BesselI0(x);
}
