using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Signals;

internal sealed class WhiteNoise(int sampleRate, long length, long seed) : Signal(sampleRate, length)
{
    public const double Rms = 0.1;

    /// <summary>Noise for any stretch, before 0 and past the end too.</summary>
    public static void Fill(long seed, long start, Span<float> samples)
    {
        // Box and Muller: each pair of samples comes from one pair of uniform numbers.
        var random = new IndexedRandom(seed);
        for (long even = start & ~1L; even < start + samples.Length; even += 2)
        {
            double radius = Rms * Math.Sqrt(-2 * Math.Log(1 - random.Uniform(even)));
            (double sine, double cosine) = Math.SinCos(Math.Tau * random.Uniform(even + 1));
            int i = (int)(even - start);
            if (i >= 0)
            {
                samples[i] = (float)(radius * cosine);
            }

            if (i + 1 < samples.Length)
            {
                samples[i + 1] = (float)(radius * sine);
            }
        }
    }

    /// <summary>Far from the small seeds that scenes use.</summary>
    public static long SeedOfRedraw(long seed, int index) => index == 0 ? seed : (long)IndexedRandom.Mix((ulong)seed + 1) + index;

    internal override Signal Redrawn(int index) => new WhiteNoise(SampleRate, Length, SeedOfRedraw(seed, index));

    protected override void ReadInside(long start, Span<float> samples) => Fill(seed, start, samples);
}
