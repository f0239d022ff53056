namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// The low-pass filters for a signal that is read faster than it was recorded. Band n is narrower than the whole by a factor of
/// 1.15 to the n, and serves until the read is 1.15 times faster than that. Sound at its edge then folds back to 85% of Nyquist.
/// </summary>
internal static class AntiAliasing
{
    /// <summary>No filter has more taps to each side.</summary>
    public const int MaxReach = 800;

    /// <summary>Band 0 is the whole signal, and serves up to a source that closes at 45 m/s.</summary>
    private const double SpeedStep = 1.15;

    /// <summary>Beyond 97% of the speed of sound the band narrows no further, which bounds the work.</summary>
    private const int LastBand = 25;

    private const double KaiserBeta = 10;

    private static readonly float[]?[] Filters = new float[]?[LastBand + 1];

    /// <param name="speed">Samples of the signal that pass for each one read.</param>
    public static int BandFor(double speed) => speed <= SpeedStep ? 0 : (int)Math.Min(Math.Log(speed, SpeedStep), LastBand);

    /// <summary>Taps that are centred on time 0; null for band 0. A band's are always the same array.</summary>
    public static float[]? LowPass(int band) => band == 0 ? null : Volatile.Read(ref Filters[band]) ?? Design(band);

    private static float[] Design(int band)
    {
        double narrowing = Math.Pow(SpeedStep, band);
        int reach = (int)(FractionalDelay.Reach * narrowing);
        float[] taps =
            [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(n => (float)Windows.KaiserSinc(n, 1 / narrowing, reach + 1, KaiserBeta))];
        return Interlocked.CompareExchange(ref Filters[band], taps, null) ?? taps;
    }
}
