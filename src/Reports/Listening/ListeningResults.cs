using RenderFarm.Formats;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

public sealed record ListenerResults(string Listener, IReadOnlyList<LocalizationScore> Localization, IReadOnlyList<AbxScore> Abx);

/// <param name="Answered">Practice included, as it is in <paramref name="Trials"/>.</param>
public sealed record RunProgress(
    string Run, string Test, string Listener, int Answered, int Trials, IReadOnlyDictionary<string, string> Settings);

/// <summary>The statistics of some runs, over all listeners and for each. Practice is left out.</summary>
/// <param name="Warnings">What a reader must know before trusting the figures.</param>
public sealed record ListeningResults(
    IReadOnlyList<LocalizationScore> Localization,
    IReadOnlyList<AbxScore> Abx,
    IReadOnlyList<ListenerResults> Listeners,
    IReadOnlyList<RunProgress> Runs,
    IReadOnlyList<string> Warnings)
{
    /// <exception cref="InputException">There is nothing to score.</exception>
    public static ListeningResults Of(IReadOnlyList<SavedAnswer> answers)
    {
        SavedAnswer[] scored = [.. answers.Where(saved => !saved.Answer.Presented.IsPractice)];
        if (scored is [])
        {
            throw new InputException("These files hold no answers beyond practice; carry the run on, and then make the report.");
        }

        ListenerResults[] listeners =
        [
            .. scored.GroupBy(saved => saved.Run.Listener)
                .OrderBy(own => own.Key, StringComparer.Ordinal)
                .Select(own => new ListenerResults(own.Key, RankSets(own), ScoreAbx(own))),
        ];
        RunProgress[] runs = [.. answers.GroupBy(saved => saved.Run.Id).Select(rows => Progress(rows.First().Run, rows.Count()))];
        string[] warnings = [.. Unfinished(runs), .. UnlikeSettings(runs), .. UnlikeContents(runs), .. UnlikeSets(listeners)];
        return new ListeningResults(RankSets(scored), ScoreAbx(scored), listeners, runs, warnings);
    }

    private static LocalizationScore[] RankSets(IEnumerable<SavedAnswer> answers) => LocalizationScore.Ranked(
        answers.Where(saved => saved.Answer is LocalizationAnswer).Select(saved => (saved.Run.Listener, (LocalizationAnswer)saved.Answer)));

    private static AbxScore[] ScoreAbx(IEnumerable<SavedAnswer> answers) =>
        AbxScore.Of(answers.Where(saved => saved.Answer is AbxAnswer).Select(saved => (saved.Run, (AbxAnswer)saved.Answer)));

    private static RunProgress Progress(RunDescription run, int answered) =>
        new(run.Id, AnswerRow.Word(run.Test), run.Listener, answered, run.Trials, run.Settings);

    private static IEnumerable<string> Unfinished(RunProgress[] runs) =>
        from run in runs
        where run.Answered < run.Trials
        select $"{run.Run} of {run.Listener} has {run.Answered} of its {run.Trials} answers; those are counted.";

    /// <summary>ABX scores are kept apart by their interpolation, and each listener may well have other headphones.</summary>
    private static IEnumerable<string> UnlikeSettings(RunProgress[] runs) =>
        from test in runs.GroupBy(run => run.Test)
        from setting in new[] { SettingColumn.Directions, SettingColumn.Sound, SettingColumn.Equalize, SettingColumn.Interpolation }
        where test.Key != AnswerRow.Word(TestKind.Abx) || setting != SettingColumn.Interpolation
        where test.DistinctBy(run => run.Settings[setting.Name]).Count() > 1
        select $"The {test.Key} runs differ in their {setting.Name} setting; a set's answers are counted together all the same.";

    /// <summary>That is meant if each listener has their own head under one name, and a mistake otherwise.</summary>
    private static IEnumerable<string> UnlikeContents(RunProgress[] runs) =>
        from run in runs
        from set in run.Settings[SettingColumn.Sets.Name].Split(" | ")
        let mark = set.LastIndexOf(" #", StringComparison.Ordinal)
        where mark > 0
        group set by set[..mark] into sameName
        where sameName.Distinct().Count() > 1
        select $"The runs had different sets by the name {sameName.Key}, and these are counted as one.";

    private static IEnumerable<string> UnlikeSets(ListenerResults[] listeners)
    {
        ListenerResults[] localized = Array.FindAll(listeners, listener => listener.Localization.Count > 0);
        int sets = localized.SelectMany(listener => listener.Localization).DistinctBy(score => score.Set).Count();
        if (localized.Any(listener => listener.Localization.Count < sets))
        {
            yield return "Not every listener has heard every set, so the ranking over all of them compares listeners as well as sets.";
        }
    }
}
