namespace RenderFarm.Acoustics.Dsp;

/// <summary>Random numbers addressed by index (SplitMix64), so that any of them can be had without those before it.</summary>
internal readonly struct IndexedRandom(long seed)
{
    public const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private readonly ulong _stream = Mix((ulong)seed + GoldenRatio);

    /// <summary>From 0 up to 1.</summary>
    public double Uniform(long index) => (Mix(_stream + ((ulong)index * GoldenRatio)) >> 11) * (1.0 / (1UL << 53));

    /// <summary>Scrambles all the bits of a number, as a hash does.</summary>
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
