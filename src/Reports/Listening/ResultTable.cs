namespace RenderFarm.Reports.Listening;

/// <summary>Figures as text, for the terminal and the page alike.</summary>
public sealed record ResultTable(string[] Header, IReadOnlyList<string[]> Rows)
{
    private const string None = "-";

    private static readonly string[] LocalizationHeader =
        ["Set", "Rank", "Answers", "Overall error (°)", "Lateral error (°)", "Front-back", "Elevation right", "Inside head"];

    private static readonly string[] AbxHeader = ["Set", "Interpolation", "Kept", "Nearest (°)", "Right", "95% interval", "p"];

    public static ResultTable Localization(ListeningResults results) => new(LocalizationHeader, [.. results.Localization.Select(Cells)]);

    public static ResultTable LocalizationByListener(ListeningResults results) => new(
        ["Listener", .. LocalizationHeader],
        [.. results.Listeners.SelectMany(own => own.Localization.Select(string[] (score) => [own.Listener, .. Cells(score)]))]);

    public static ResultTable Abx(ListeningResults results) => new(AbxHeader, [.. results.Abx.Select(Cells)]);

    public static ResultTable AbxByListener(ListeningResults results) => new(
        ["Listener", .. AbxHeader],
        [.. results.Listeners.SelectMany(own => own.Abx.Select(string[] (score) => [own.Listener, .. Cells(score)]))]);

    internal static ResultTable Confusions(LocalizationScore score) => new(
        ["Played", "Heard in the other half"],
        [["in front", Counted(score.FrontHeardBehind)], ["behind", Counted(score.BackHeardInFront)]]);

    internal static ResultTable Elevations(LocalizationScore score) => new(
        ["Played", "Heard above", "Heard level", "Heard below"],
        [.. score.Elevations.Select(string[] (counts) => [counts.Played, $"{counts.Above}", $"{counts.Level}", $"{counts.Below}"])]);

    internal string Html()
    {
        string header = string.Concat(Header.Select(name => $"<th scope=\"col\">{Markup.Text(name)}</th>"));
        IEnumerable<string> rows = Rows.Select(row => $"<tr>{string.Concat(row.Select(CellHtml))}</tr>");
        return $"""
            <div class="table results"><table>
            <thead><tr>{header}</tr></thead>
            <tbody>{string.Join('\n', rows)}</tbody></table></div>
            """;
    }

    private static string CellHtml(string text, int column) =>
        column == 0 ? $"<th scope=\"row\">{Markup.Text(text)}</th>" : $"<td>{Markup.Text(text)}</td>";

    private static string[] Cells(LocalizationScore score) =>
    [
        score.Set,
        $"{score.Rank}",
        $"{score.Answers}",
        score.OverallMarginDegrees is { } margin ? $"{score.OverallErrorDegrees:0.0} ± {margin:0.0}" : $"{score.OverallErrorDegrees:0.0}",
        score.LateralErrorDegrees is { } lateral ? $"{lateral:0.0}" : None,
        Counted(score.FrontBackConfusions),
        Counted(score.ElevationCorrect),
        Counted(score.InsideHead),
    ];

    private static string[] Cells(AbxScore score) =>
    [
        score.Set,
        score.Interpolation,
        score.Kept,
        $"{score.NearestKeptDegrees:0.0}",
        Counted(new Proportion(score.Correct, score.Trials)),
        $"{100 * score.ShareLow:0} to {100 * score.ShareHigh:0}%",
        score.Probability < 0.0001 ? "<0.0001" : $"{score.Probability:0.0000}",
    ];

    private static string Counted(Proportion share) =>
        share.Of == 0 ? None : $"{100.0 * share.Count / share.Of:0}% ({share.Count}/{share.Of})";
}
