using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

public static class ListeningReport
{
    /// <summary>One HTML page about the answers of listening tests, with nothing outside it and no script.</summary>
    public static string Html(IReadOnlyList<SavedAnswer> answers, ListeningResults results) => Page.Html("Listening tests", $"""
        <p>{Count(results.Runs.Count, "run")} by {Count(results.Listeners.Count, "listener")}. Practice is not counted.</p>
        {string.Concat(results.Warnings.Select(warning => $"<p><b>Note.</b> {Markup.Text(warning)}</p>\n"))}
        {(results.Localization is [] ? "" : Localization(answers, results))}
        {(results.Abx is [] ? "" : Discrimination(results))}
        <h2>Runs</h2>
        {Runs(results).Html()}
        """);

    private static string Localization(IReadOnlyList<SavedAnswer> answers, ListeningResults results) => $"""
        <h2>Localisation</h2>
        <p>The sets are ranked by their overall error: the mean angle between the direction played and the answer, where "inside the
        head" counts as 90°, as a guess does. Its 95% interval is over the listeners, or over the answers if there is one listener.
        Where intervals overlap much, the order may be chance. The lateral error counts left and right alone.</p>
        {ResultTable.Localization(results).Html()}
        <div class="plots">{ScorePlots.Ranking(results.Localization)}</div>
        {ByListener(results, ResultTable.LocalizationByListener(results))}
        {string.Concat(results.Localization.Select((score, index) => Set(answers, score, index)))}
        """;

    private static string Set(IReadOnlyList<SavedAnswer> answers, LocalizationScore score, int index)
    {
        IEnumerable<LocalizationAnswer> own = AnswerCircles.Scored(answers).Where(answer => answer.Presented.Set == score.Set);
        return $"""
            <h2>Rank {score.Rank}: {Markup.Text(score.Set)}</h2>
            <div class="wide">{AnswerCircles.Svg(answers, [score.Set])}</div>
            <div class="plots">
            {ScorePlots.HeardAgainstPlayed($"set{index}-", own)}
            <div>
            <h3>Front and back</h3>
            {ResultTable.Confusions(score).Html()}
            <h3>Elevation</h3>
            {ResultTable.Elevations(score).Html()}
            </div>
            </div>

            """;
    }

    private static string Discrimination(ListeningResults results) => $"""
        <h2>Discrimination</h2>
        <p>p is the probability that guessing gets at least as many right. A small p shows that a difference was heard; a large one does
        not show that there is none, and the interval says how much could have been missed. p holds for a number of trials that was
        fixed beforehand, and is not corrected for the number of rows.</p>
        {ResultTable.Abx(results).Html()}
        <div class="plots">{ScorePlots.Abx(results.Abx)}</div>
        {ByListener(results, ResultTable.AbxByListener(results))}
        """;

    private static string ByListener(ListeningResults results, ResultTable table) =>
        results.Listeners.Count > 1 ? $"<h3>Each listener</h3>\n{table.Html()}" : "";

    private static ResultTable Runs(ListeningResults results)
    {
        SettingColumn[] shown = [SettingColumn.Sound, SettingColumn.Headphones, SettingColumn.Equalize, SettingColumn.Seed];
        string[] Cells(RunProgress run) =>
            [run.Listener, run.Run, run.Test, $"{run.Answered} of {run.Trials}", .. shown.Select(setting => run.Settings[setting.Name])];
        return new ResultTable(
            ["Listener", "Run", "Test", "Answered", "Sound", "Headphones", "Equalisation", "Seed"], [.. results.Runs.Select(Cells)]);
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
