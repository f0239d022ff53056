using System.Collections.Concurrent;
using System.ComponentModel;
using RenderFarm.Acoustics.Dsp;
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

    internal HrirPair Select(Func<Hrir, Hrir> change) => new(Direction, change(Left), change(Right));
}

/// <summary>Head-related impulse responses as they were measured, all of one length.</summary>
/// <param name="radius">The loudspeaker's distance in metres, if it is known.</param>
public sealed class HrirSet(double sampleRate, IReadOnlyList<HrirPair> pairs, double? radius = null)
{
    public const int MinDirections = 4;
    public const int MaxDirections = 100_000;

    /// <summary>Another name for <see cref="MinDirections"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int FewestDirections = MinDirections;

    /// <summary>A number of directions that is always taken. The limit is <see cref="MaxDirections"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostDirections = 20_000;

    private readonly ConcurrentDictionary<HrirPreparation, Lazy<AlignedHrirs>> _prepared = new();

    public double SampleRate { get; } = sampleRate;

    public IReadOnlyList<HrirPair> Pairs { get; } = pairs;

    public double? Radius { get; } = radius;

    public int Taps => Pairs[0].Left.Taps.Length;

    /// <summary>The credit and the terms that came with the data, which go with any copy or part of it.</summary>
    public IReadOnlyDictionary<string, string> Credits { get; init; } = new Dictionary<string, string>();

    public bool HasSeparateDelays => Pairs.Any(pair => pair.Left.Delay != Pairs[0].Left.Delay || pair.Right.Delay != Pairs[0].Left.Delay);

    /// <summary>Whether all directions lie on the left, or all on the right.</summary>
    public bool IsOneSided => Pairs.All(pair => pair.Direction.Y > -1e-6) != Pairs.All(pair => pair.Direction.Y < 1e-6);

    public int DistinctDirections => Sphere.WithoutRepeats(Pairs, pair => pair.Direction).Length;

    /// <summary>Why these responses cannot be a head's, or null.</summary>
    internal string? Defect =>
        Sphere.WithoutRepeats(Pairs, pair => pair.Direction, MinDirections).Length < MinDirections
            ? $"a set has at least {MinDirections} different directions, and this has not; is it a room response?"
        : !(SampleRate > 0) || !Pairs.All(pair => pair.Direction.IsFinite && IsWhole(pair.Left) && IsWhole(pair.Right))
            ? "its responses differ in length, or hold NaN or infinite values; make the set again."
        : Pairs.All(pair => IsSilent(pair.Left)) || Pairs.All(pair => IsSilent(pair.Right))
            ? "its responses are all zeros, for one ear or both; export the set again."
        : null;

    /// <summary>Other responses from the same measurement.</summary>
    public HrirSet With(IEnumerable<HrirPair> others) => new(SampleRate, [.. others], Radius) { Credits = Credits };

    /// <summary>Adds each direction's mirror image with the ears swapped, where that was not measured.</summary>
    public HrirSet Mirrored() => With(Sphere.WithoutRepeats(
        Pairs.Concat(Pairs.Select(pair => new HrirPair(pair.Direction with { Y = -pair.Direction.Y }, pair.Right, pair.Left))),
        pair => pair.Direction));

    /// <summary>For formats and programs that have no place for a separate delay.</summary>
    public HrirSet WithDelaysInTaps()
    {
        if (!HasSeparateDelays)
        {
            return With(Pairs.Select(pair => pair.Select(hrir => new Hrir(hrir.Taps))));
        }

        double minDelay = Pairs.Min(pair => Math.Min(pair.Left.Delay, pair.Right.Delay));
        int length = Taps + (int)(Pairs.Max(pair => Math.Max(pair.Left.Delay, pair.Right.Delay)) - minDelay) + (2 * FractionalDelay.Reach);
        return With(Pairs.Select(pair =>
            pair.Select(hrir => new Hrir(FractionalDelay.Delayed(hrir.Taps, FractionalDelay.Reach + hrir.Delay - minDelay, length)))));
    }

    /// <summary>The share of the energy that comes over 15 ms after each response's peak: next to none, unless there was a room.</summary>
    public double LateShare() => LateShare(Pairs.Select(pair => pair.Left.Taps), SampleRate);

    internal static double LateShare(IEnumerable<float[]> responses, double sampleRate)
    {
        (double late, double all) = (0, 0);
        foreach (float[] taps in responses)
        {
            late += Samples.Energy(taps.AsSpan(Math.Min(Samples.PeakIndex(taps) + (int)(0.015 * sampleRate), taps.Length)));
            all += Samples.Energy(taps);
        }

        return late / all;
    }

    /// <summary>Prepared once in each way, however many scenes and tasks use the set.</summary>
    internal AlignedHrirs Prepare(HrirPreparation how) =>
        _prepared.GetOrAdd(how, _ => new Lazy<AlignedHrirs>(() => new AlignedHrirs(this, how))).Value;

    private static bool IsSilent(Hrir hrir) => !hrir.Taps.AsSpan().ContainsAnyExcept(0f, -0f);

    private bool IsWhole(Hrir hrir) =>
        hrir.Taps.Length == Taps && double.IsFinite(hrir.Delay) && float.IsFinite(Samples.Peak(hrir.Taps));
}
