using System.Text.Json;
using System.Text.Json.Nodes;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RenderFarm.Formats.Recipes;

namespace RenderFarm.Reports.Recipes;

/// <summary>A clip to listen to.</summary>
/// <param name="Wav">A file for headphones.</param>
public sealed record PlayedClip(DrawnClip Clip, ReadOnlyMemory<byte> Wav);

public static class RecipeReport
{
    private const int Bins = 20;
    private const int MaxListed = 12;
    private const int PanelHeight = 260;

    /// <summary>One HTML page about what a recipe draws, with nothing outside it and no script.</summary>
    /// <param name="clips">The sample whose values are shown.</param>
    public static string Html(Recipe recipe, IReadOnlyList<DrawnClip> clips, IEnumerable<PlayedClip> played)
    {
        IGrouping<string, JsonNode?>[] draws =
            [.. clips.SelectMany(clip => clip.Values).GroupBy(value => value.RecipeKey, value => value.Value)];
        PlotModel[] plots =
        [
            Histogram("sources in a clip", [.. clips.Select(clip => (double)clip.Scene.Sources.Count)]),
            Histogram("duration", [.. clips.Select(clip => clip.Scene.Duration)]),
            .. draws.SelectMany(Plots),
        ];
        int redraws = clips.Sum(clip => clip.Rejections.Count);
        return Page.Html(Path.GetFileName(recipe.FileName), $"""
            <p>{recipe.Count:N0} clips from seed {recipe.Seed}. These are the values of the first {clips.Count:N0}, for which
            {(redraws == 0 ? "no draw" : $"{redraws:N0} further draws")} broke a rule.</p>

            <h2>Numbers and places</h2>
            <div class="plots">{string.Concat(plots.Select((plot, i) => Figure.Svg($"draw{i}-", 1, PanelHeight, plot)))}</div>

            {string.Concat(draws.Where(values => !Plots(values).Any()).Select(Tally))}

            <h2>Clips</h2>
            <p>For headphones, at the first output's listener, and scaled to -3 dBFS.</p>
            {string.Concat(played.Select(clip => Player(recipe, clip)))}
            """);
    }

    private static bool IsNumber(JsonNode? value) => value?.GetValueKind() == JsonValueKind.Number;

    private static IEnumerable<PlotModel> Plots(IGrouping<string, JsonNode?> values)
    {
        if (values.All(IsNumber))
        {
            yield return Histogram(values.Key, [.. values.Select(value => (double)value!)]);
        }
        else if (values.All(value => value is JsonArray { Count: 3 } point && point.All(IsNumber)))
        {
            PlotModel plan = Figure.Panel(values.Key, Figure.Linear("x (m)"), Figure.Linear("y (m)"));
            var points = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 1.5, MarkerFill = Figure.Colours[0] };
            points.Points.AddRange(values.Take(2000).Select(point => new ScatterPoint((double)point![0]!, (double)point[1]!)));
            plan.Series.Add(points);
            yield return plan;
            yield return Histogram($"{values.Key}, z", [.. values.Select(point => (double)point![2]!)]);
        }
    }

    /// <summary>A few whole numbers get a bar each.</summary>
    private static PlotModel Histogram(string title, double[] values)
    {
        (double low, double high) = (values.Min(), values.Max());
        bool isCounted = low == high || (values.All(double.IsInteger) && high - low < 2 * Bins);
        (double start, double width) = isCounted ? (low - 0.5, 1) : (low, (high - low) / Bins);
        int last = isCounted ? (int)(high - low) : Bins - 1;
        LinearAxis across = Figure.Linear("", start - width, start + ((last + 2) * width), isCounted && last < 12 ? 1 : double.NaN);
        PlotModel model = Figure.Panel(title, across, Figure.Linear("Times drawn", 0));
        var bars = new RectangleBarSeries { FillColor = Figure.Colours[0], StrokeColor = OxyColors.White };
        foreach ((int bin, int count) in values.CountBy(value => Math.Min((int)((value - start) / width), last)))
        {
            bars.Items.Add(new RectangleBarItem(start + (bin * width), 0, start + ((bin + 1) * width), count));
        }

        model.Series.Add(bars);
        return model;
    }

    private static string Shown(JsonNode? value) => value is JsonValue ? value.ToString() : value?.ToJsonString() ?? "null";

    private static string Tally(IGrouping<string, JsonNode?> values)
    {
        KeyValuePair<string, int>[] counts = [.. values.CountBy(Shown).OrderByDescending(count => count.Value)];
        IEnumerable<string> rows = counts.Take(MaxListed)
            .Select(count => $"<tr><th scope=\"row\">{Markup.Text(count.Key)}</th><td>{count.Value:N0}</td></tr>");
        return $"""
            <h2>{Markup.Text(values.Key)}</h2>
            <p>{counts.Length:N0} different values{(counts.Length > MaxListed ? ", of which these came most often" : "")}.</p>
            <div class="table"><table>
            <thead><tr><th scope="col">Value</th><th scope="col">Times drawn</th></tr></thead>
            <tbody>{string.Concat(rows)}</tbody></table></div>

            """;
    }

    private static string Player(Recipe recipe, PlayedClip played)
    {
        IEnumerable<string> sources = played.Clip.Scene.Sources.Take(MaxListed)
            .Select(source => $"{Markup.Text(source.Name)} at {source.Start:0.#}&nbsp;s");
        return $"""
            <p><b>{Markup.Text(recipe.NameOf(played.Clip.Index))}</b>: {string.Join(", ", sources)}</p>
            <audio controls src="data:audio/wav;base64,{Convert.ToBase64String(played.Wav.Span)}"></audio>

            """;
    }
}
