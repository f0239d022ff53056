using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

public sealed record Proportion(int Count, int Of);

/// <summary>How the sounds of one elevation were named.</summary>
public sealed record ElevationCounts(string Played, int Above, int Level, int Below);

/// <summary>How well one set was localised, by one listener or by many.</summary>
/// <param name="Rank">From 1, by <paramref name="OverallErrorDegrees"/>. Equal errors share a rank.</param>
/// <param name="OverallErrorDegrees">The mean of the listeners' mean great-circle errors.</param>
/// <param name="OverallMarginDegrees">Half its 95% interval: over listeners, or over the answers of a single one.</param>
/// <param name="LateralErrorDegrees">The mean absolute error of the answers outside the head, if there are any.</param>
public sealed record LocalizationScore(
    int Rank,
    string Set,
    int Listeners,
    int Answers,
    double OverallErrorDegrees,
    double? OverallMarginDegrees,
    double? LateralErrorDegrees,
    Proportion FrontHeardBehind,
    Proportion BackHeardInFront,
    Proportion InsideHead,
    Proportion ElevationCorrect,
    IReadOnlyList<ElevationCounts> Elevations)
{
    private const double TieDegrees = 1e-6;

    public Proportion FrontBackConfusions =>
        new(FrontHeardBehind.Count + BackHeardInFront.Count, FrontHeardBehind.Of + BackHeardInFront.Of);

    /// <summary>A score for each set, the best first.</summary>
    internal static LocalizationScore[] Ranked(IEnumerable<(string Listener, LocalizationAnswer Answer)> answers)
    {
        LocalizationScore[] scores = [.. answers.GroupBy(given => given.Answer.Presented.Set).Select(set => Of(set.Key, [.. set]))];
        int RankOf(double errorDegrees) => 1 + scores.Count(other => other.OverallErrorDegrees < errorDegrees - TieDegrees);
        IEnumerable<LocalizationScore> ranked = scores.Select(score => score with { Rank = RankOf(score.OverallErrorDegrees) });
        return [.. ranked.OrderBy(score => score.Rank).ThenBy(score => score.Set, StringComparer.Ordinal)];
    }

    private static LocalizationScore Of(string set, (string Listener, LocalizationAnswer Answer)[] given)
    {
        LocalizationAnswer[] answers = Array.ConvertAll(given, one => one.Answer);
        ILookup<string, LocalizationAnswer> byListener = given.ToLookup(one => one.Listener, one => one.Answer);
        double[] listenerMeans = [.. byListener.Select(own => own.Average(LocalizationErrors.OverallDegrees))];
        double[] independent = listenerMeans.Length > 1 ? listenerMeans : Array.ConvertAll(answers, LocalizationErrors.OverallDegrees);
        ILookup<bool, LocalizationAnswer> byFront =
            answers.Where(LocalizationErrors.CanBeConfused).ToLookup(LocalizationErrors.IsPlayedInFront);
        return new LocalizationScore(
            Rank: 0,
            set,
            listenerMeans.Length,
            answers.Length,
            listenerMeans.Average(),
            Margin(independent),
            answers.Average(LocalizationErrors.LateralDegrees),
            Share(byFront[true], LocalizationErrors.IsConfused),
            Share(byFront[false], LocalizationErrors.IsConfused),
            Share(answers, answer => answer.AzimuthDegrees is null),
            Share(answers, answer => answer.Elevation == answer.Presented.Elevation),
            [.. answers.GroupBy(answer => answer.Presented.Elevation).OrderBy(played => played.Key).Select(CountNames)]);
    }

    private static ElevationCounts CountNames(IGrouping<ElevationClass, LocalizationAnswer> played)
    {
        int Named(ElevationClass elevation) => played.Count(answer => answer.Elevation == elevation);
        return new ElevationCounts(
            AnswerRow.Word(played.Key), Named(ElevationClass.Above), Named(ElevationClass.Level), Named(ElevationClass.Below));
    }

    private static Proportion Share(IEnumerable<LocalizationAnswer> answers, Func<LocalizationAnswer, bool> holds) =>
        new(answers.Count(holds), answers.Count());

    private static double? Margin(double[] values) => values.Length < 2
        ? null
        : StudentT.InvCDF(0, 1, values.Length - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(values.Length);
}
