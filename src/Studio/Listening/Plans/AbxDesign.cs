using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Reports.Listening;
using RenderFarm.Studio.Listening.Stimuli;

namespace RenderFarm.Studio.Listening.Plans;

/// <summary>Plans an ABX test of measured responses against those that are interpolated without them.</summary>
/// <param name="KeptCount">How many evenly spread directions the interpolator gets, if the set is thinned so.</param>
/// <param name="KeepsCipic91">Whether it is thinned to that grid instead. With neither, only the tested directions are taken out.</param>
/// <param name="Chosen">The directions to test, or none to draw them.</param>
internal sealed record AbxDesign(int TrialsPerSet, int? KeptCount, bool KeepsCipic91, IReadOnlyList<Direction> Chosen)
{
    /// <summary>Some sets hold one direction twice, with angles that differ in their rounding.</summary>
    private const double SameDirectionDegrees = 0.5;

    /// <summary>Of a set that is not thinned, at most one direction in this many is taken out.</summary>
    private const int DirectionsPerTested = 10;

    private bool Thins => KeptCount is not null || KeepsCipic91;

    public TestPlan Plan(TestInputs inputs, Action<string> warn, CancellationToken cancel)
    {
        var draws = new SeededDraws(inputs.Seed);
        var renderer = new StimulusRenderer(inputs.Sound.Content, inputs.Headphones?.Content);
        var bySet = new List<Comparison[]>();
        foreach (Named<HrirSet> set in inputs.Sets)
        {
            HrirSet whole = inputs.Equalizes(set.Content) ? TestHead.Equalized(set.Content) : set.Content;
            (Vec3[] tested, HrirSet kept) = Split(set.Name, whole, draws, warn);
            var measured = new TestHead(whole, HrirInterpolation.Nearest, equalize: false);
            var interpolated = new TestHead(kept, inputs.Interpolation, equalize: false);

            // Each is brought to the target on its own, so that loudness is no cue.
            Stimulus Through(TestHead head, Vec3 direction) => renderer.Calibrate([head.At(direction)], cancel)[0];
            bySet.Add(Array.ConvertAll(tested, vector =>
            {
                Direction direction = Direction.Of(vector.Azimuth, vector.Elevation);
                double nearestKeptDegrees = direction.DegreesFrom(kept);
                return new Comparison(set.Name, direction, nearestKeptDegrees, Through(measured, vector), Through(interpolated, vector));
            }));
        }

        Comparison[] scored = draws.Shuffled(bySet.SelectMany(own => draws.Cycled(own, TrialsPerSet)));
        Comparison[] practice = Array.ConvertAll(draws.Cycled(bySet, inputs.PracticeTrials), own => own[draws.Below(own.Length)]);
        Trial[] trials = [.. practice.Concat(scored).Select((comparison, i) => TrialOf(comparison, i + 1, i < practice.Length, draws))];
        return new TestPlan(TestKind.Abx, Settings(inputs), trials, TestPlan.ChannelChecksFor(renderer, cancel), renderer);
    }

    /// <summary>X is tossed anew for each trial. A balanced sequence would void the binomial probability.</summary>
    private static AbxTrial TrialOf(Comparison comparison, int number, bool isPractice, SeededDraws draws)
    {
        var measured = (AbxChoice)draws.Below(2);
        var x = (AbxChoice)draws.Below(2);
        Stimulus Behind(AbxChoice choice) => choice == measured ? comparison.Measured : comparison.Interpolated;
        var sounds = new Dictionary<string, Stimulus> { ["a"] = Behind(AbxChoice.A), ["b"] = Behind(AbxChoice.B), ["x"] = Behind(x) };
        (double azimuth, double elevation) = comparison.Direction;
        var presented = new Presentation(number, isPractice, comparison.Set, azimuth, elevation);
        return new AbxTrial(presented, sounds, comparison.NearestKeptDegrees, measured, x);
    }

    private static bool IsAmong(Vec3 direction, IEnumerable<Vec3> others)
    {
        double minCosine = double.CosPi(SameDirectionDegrees / 180);
        return others.Any(other => other.Dot(direction) > minCosine);
    }

    /// <summary>The measured directions to test, and the part of the set that the interpolator gets, which has none of them.</summary>
    private (Vec3[] Tested, HrirSet Kept) Split(string name, HrirSet set, SeededDraws draws, Action<string> warn)
    {
        HrirSet thinned = KeptCount is { } count ? HrirThinning.Spread(set, count)
            : KeepsCipic91 ? HrirThinning.Closest(set, HrirThinning.Cipic91)
            : set;
        Vec3[] tested = Chosen is []
            ? Draw(name, set, thinned, draws)
            : [.. Chosen.Select(direction => Nearest(name, set, direction, warn)).Distinct()];
        HrirSet kept = set.With(thinned.Pairs.Where(pair => !IsAmong(pair.Direction, tested)));
        return kept.DistinctDirections >= HrirSet.MinDirections
            ? (tested, kept)
            : throw new InputException(
                $"{name}: fewer than {HrirSet.MinDirections} directions are left to interpolate from; keep more, or use a larger set.");
    }

    private Vec3[] Draw(string name, HrirSet set, HrirSet thinned, SeededDraws draws)
    {
        Vec3[] all = Sphere.WithoutRepeats(set.Pairs.Select(pair => pair.Direction), direction => direction);
        if (!Thins)
        {
            return [.. draws.Shuffled(all).Take(Math.Clamp(all.Length / DirectionsPerTested, 1, TrialsPerSet))];
        }

        Vec3[] kept = [.. thinned.Pairs.Select(pair => pair.Direction)];
        Vec3[] tested = [.. draws.Shuffled(all).Where(direction => !IsAmong(direction, kept)).Take(TrialsPerSet)];
        return tested is []
            ? throw new InputException($"{name}: all its {all.Length} directions would be kept, so none is left to test; keep fewer.")
            : tested;
    }

    private static Vec3 Nearest(string name, HrirSet set, Direction direction, Action<string> warn)
    {
        Vec3 nearest = direction.NearestIn(set).Direction;
        if (LocalizationErrors.AngleDegrees(nearest, direction.Vector) > SameDirectionDegrees)
        {
            var tested = Direction.Of(nearest.Azimuth, nearest.Elevation);
            warn($"{name}: it has no measurement at {direction}, so the closest is tested: {tested}.");
        }

        return nearest;
    }

    private Dictionary<string, string> Settings(TestInputs inputs) => new(inputs.Settings())
    {
        [SettingColumn.Directions.Name] = Chosen is [] ? "drawn" : string.Join(" | ", Chosen),
        [SettingColumn.Kept.Name] = KeptCount is { } count ? $"spread {count}" : KeepsCipic91 ? "cipic91" : "all others",
        [SettingColumn.TrialsPerSet.Name] = $"{TrialsPerSet}",
    };

    private sealed record Comparison(string Set, Direction Direction, double NearestKeptDegrees, Stimulus Measured, Stimulus Interpolated);
}
