using MathNet.Numerics.Distributions;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

/// <summary>How often X was named rightly with one set, thinned and interpolated in one way.</summary>
/// <param name="NearestKeptDegrees">The mean angle from a tested direction to the closest measurement that the interpolator had.</param>
public sealed record AbxScore(
    string Set, string Interpolation, string Kept, double NearestKeptDegrees, int Listeners, int Trials, int Correct)
{
    /// <summary>The binomial probability that guessing gets at least this many right.</summary>
    public double Probability => Correct == 0 ? 1 : Beta.CDF(Correct, Trials - Correct + 1, 0.5);

    /// <summary>The lower end of Clopper and Pearson's 95% interval for the share that is right.</summary>
    public double ShareLow => Correct == 0 ? 0 : Beta.InvCDF(Correct, Trials - Correct + 1, 0.025);

    public double ShareHigh => Correct == Trials ? 1 : Beta.InvCDF(Correct + 1, Trials - Correct, 0.975);

    internal static AbxScore[] Of(IEnumerable<(RunDescription Run, AbxAnswer Answer)> answers) =>
    [
        .. answers
            .GroupBy(given => (
                given.Answer.Presented.Set,
                Interpolation: given.Run.Settings[SettingColumn.Interpolation.Name],
                Kept: given.Run.Settings[SettingColumn.Kept.Name]))
            .OrderBy(condition => condition.Key)
            .Select(condition => new AbxScore(
                condition.Key.Set,
                condition.Key.Interpolation,
                condition.Key.Kept,
                condition.Average(given => given.Answer.NearestKeptDegrees),
                condition.DistinctBy(given => given.Run.Listener).Count(),
                condition.Count(),
                condition.Count(given => given.Answer.IsCorrect))),
    ];
}
