using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RenderFarm.Reports.Answers;

namespace RenderFarm.Reports.Listening;

internal static class ScorePlots
{
    private const int MaxLabelLength = 30;

    public static string Ranking(IReadOnlyList<LocalizationScore> scores)
    {
        Interval Of(LocalizationScore score)
        {
            (double error, double margin) = (score.OverallErrorDegrees, score.OverallMarginDegrees ?? 0);
            return new Interval(score.Set, error, error - margin, error + margin);
        }

        double worst = Math.Max(scores.Max(score => score.OverallErrorDegrees), LocalizationErrors.ChanceDegrees);
        LinearAxis across = Figure.Linear("Overall error (°); the dashed line is guessing", -2, worst + 15, 15);
        return Intervals("ranking", "The sets, best first", across, LocalizationErrors.ChanceDegrees, [.. scores.Select(Of)]);
    }

    public static string Abx(IReadOnlyList<AbxScore> scores)
    {
        bool setsRepeat = scores.DistinctBy(score => score.Set).Count() < scores.Count;
        Interval Of(AbxScore score) => new(
            setsRepeat ? $"{score.Set}, {score.Interpolation}, {score.Kept}" : score.Set,
            100.0 * score.Correct / score.Trials,
            100 * score.ShareLow,
            100 * score.ShareHigh);

        LinearAxis across = Figure.Linear("Right (%); the dashed line is guessing", -2, 102, 25);
        return Intervals("abx", "Interpolated told from measured", across, 50, [.. scores.Select(Of)]);
    }

    /// <summary>Right answers lie on the diagonal, and confusions of front and back on the lines across it.</summary>
    /// <param name="id">Differs for each picture in a page.</param>
    public static string HeardAgainstPlayed(string id, IEnumerable<LocalizationAnswer> answers)
    {
        PlotModel panel = Figure.Panel(
            "Azimuth heard against azimuth played",
            Figure.Linear("Played (°; 90 is left)", -190, 190, 45),
            Figure.Linear("Heard (°)", -190, 190, 45)).WithLegendBelow();
        AddGuide(panel, LineStyle.Solid, (-180, -180), (180, 180));
        AddGuide(panel, LineStyle.Dash, (0, 180), (180, 0));
        AddGuide(panel, LineStyle.Dash, (-180, 0), (0, -180));
        MarkerType[] markers = [MarkerType.Triangle, MarkerType.Circle, MarkerType.Square];
        foreach (var ring in answers.Where(answer => answer.AzimuthDegrees is not null).GroupBy(answer => answer.Presented.Elevation)
            .OrderBy(ring => ring.Key))
        {
            var points = new ScatterSeries
            {
                Title = $"played {AnswerRow.Word(ring.Key)}",
                MarkerType = markers[(int)ring.Key],
                MarkerSize = 3.5,
                MarkerFill = OxyColor.FromAColor(210, Figure.Colours[3 + (int)ring.Key]),
            };
            points.Points.AddRange(ring.Select(PointOf).Distinct().Select(point => new ScatterPoint(point.Played, point.Heard)));
            panel.Series.Add(points);
        }

        return Figure.Svg(id, 1, Figure.PanelHeight, panel);
    }

    /// <summary>Straight behind lies at both ends of an axis, and is drawn at the end that is nearer to the diagonal.</summary>
    private static (double Played, double Heard) PointOf(LocalizationAnswer answer)
    {
        double played = Math.IEEERemainder(answer.Presented.AzimuthDegrees, 360);
        double heard = Math.IEEERemainder(answer.AzimuthDegrees!.Value, 360);
        played = Math.Abs(played) == 180 ? Math.CopySign(180, heard) : played;
        heard = Math.Abs(heard) == 180 ? Math.CopySign(180, played) : heard;
        return (played, heard);
    }

    private static string Intervals(string id, string title, Axis across, double chance, Interval[] rows)
    {
        LinearAxis labels = Figure.Linear("", -0.5, rows.Length - 0.5, 1);
        (labels.StartPosition, labels.EndPosition, labels.MinorTickSize) = (1, 0, 0);
        labels.LabelFormatter = row => Figure.Literal(Shortened(rows[(int)Math.Round(row)].Label));
        PlotModel panel = Figure.Panel(title, across, labels);
        AddGuide(panel, LineStyle.Dash, (chance, -0.5), (chance, rows.Length - 0.5));
        var points = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 5, MarkerFill = Figure.Colours[0] };
        foreach ((int row, Interval interval) in rows.Index())
        {
            panel.AddLine(null, [(interval.Low, row), (interval.High, row)]).Color = Figure.Colours[0];
            points.Points.Add(new ScatterPoint(interval.Value, row));
        }

        panel.Series.Add(points);
        return Figure.Svg(id, 1, 110 + (32 * rows.Length), panel);
    }

    /// <summary>The names of one database's sets differ in the middle or at the end.</summary>
    private static string Shortened(string label)
    {
        string[] characters = [.. label.EnumerateRunes().Select(rune => rune.ToString())];
        return characters.Length <= MaxLabelLength ? label : $"{string.Concat(characters[..18])}…{string.Concat(characters[^11..])}";
    }

    private static void AddGuide(PlotModel panel, LineStyle style, params (double X, double Y)[] ends)
    {
        LineSeries line = panel.AddLine(null, ends);
        (line.Color, line.LineStyle, line.StrokeThickness) = (OxyColors.Gray, style, 1);
    }

    private sealed record Interval(string Label, double Value, double Low, double High);
}
