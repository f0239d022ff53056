using RenderFarm.Formats;
using RenderFarm.Reports.Answers;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Listening;

/// <summary>Makes sure that the answers in a file are to the very trials that are planned now.</summary>
internal static class Resumption
{
    /// <summary>A spreadsheet may have saved fewer decimals.</summary>
    private const double ToleranceDegrees = 0.51;

    /// <exception cref="InputException">They are not.</exception>
    public static void RequireSameRun(IReadOnlyList<SavedAnswer> earlier, string listener, TestPlan plan)
    {
        if (earlier is not [var first, ..])
        {
            return;
        }

        var settings = SettingColumn.Of(plan.Test)
            .Select(setting => (setting.Origin, Saved: first.Run.Settings[setting.Name], Now: plan.Settings[setting.Name]))
            .Prepend((Origin: "--listener", Saved: first.Run.Listener, Now: listener));
        string[] differences =
        [
            .. settings.Where(setting => setting.Saved != setting.Now)
                .Select(setting => $"{first.Place}: this run has `{setting.Saved}` for {setting.Origin}, and now it is `{setting.Now}`."),
        ];
        if (differences.Length > 0)
        {
            throw new InputException(string.Join(
                '\n', [.. differences.Select(PlainText.Line), "Give the same settings to carry the run on, or start a new file with -o."]));
        }

        if (earlier.FirstOrDefault(saved => saved.Run.Trials != plan.Trials.Count || !IsPlanned(saved.Answer, plan)) is { } stray)
        {
            throw new InputException(
                $"{stray.Place}: this is not the trial that the run's settings give; use the file as it was saved, or start a new one.");
        }
    }

    private static bool IsPlanned(Answer answer, TestPlan plan)
    {
        Presentation saved = answer.Presented;
        Trial trial = plan.Trials[saved.Trial - 1];
        return (saved.IsPractice, saved.Set) == (trial.Presented.IsPractice, trial.Presented.Set)
            && Math.Abs(saved.AzimuthDegrees - trial.Presented.AzimuthDegrees) < ToleranceDegrees
            && Math.Abs(saved.ElevationDegrees - trial.Presented.ElevationDegrees) < ToleranceDegrees
            && (answer is not AbxAnswer chosen || (trial is AbxTrial abx && (chosen.Measured, chosen.X) == (abx.Measured, abx.X)));
    }
}
