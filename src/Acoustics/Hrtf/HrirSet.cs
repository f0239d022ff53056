using System.Collections.Concurrent;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>One ear's impulse response.</summary>
/// <param name="Delay">Samples of delay that the taps do not hold.</param>
public sealed record Hrir(float[] Taps, double Delay = 0);

/// <param name="Direction">The unit vector toward the source, in head coordinates.</param>
public sealed record HrirPair(Vec3 Direction, Hrir Left, Hrir Right)
{
    /// <summary>Ear 0 is the left one.</summary>
    public Hrir this[int ear] => ear == 0 ? Left : Right;
}

/// <summary>Head-related impulse responses as they were measured.</summary>
public sealed class HrirSet(double sampleRate, IReadOnlyList<HrirPair> pairs)
{
    private readonly ConcurrentDictionary<(int, bool), Lazy<AlignedHrirs>> _prepared = new();

    public double SampleRate { get; } = sampleRate;

    public IReadOnlyList<HrirPair> Pairs { get; } = pairs;

    /// <summary>Prepared once for each rate, however many scenes use the set.</summary>
    internal AlignedHrirs Prepare(int sceneRate, bool equalize) =>
        _prepared.GetOrAdd((sceneRate, equalize), _ => new Lazy<AlignedHrirs>(() => new AlignedHrirs(this, sceneRate, equalize))).Value;
}
