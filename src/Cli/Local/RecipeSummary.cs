using System.Diagnostics;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Local;

/// <summary>What `validate` says of a recipe, from the first of its clips.</summary>
/// <param name="Redraws">How often a clip was drawn again, on average.</param>
internal sealed record RecipeSummary(
    string Scene, bool Valid, int Clips, int ClipsTried, int Files, double AudioSeconds, double Bytes, double CpuSeconds, double Redraws,
    IReadOnlyList<string> Warnings)
{
    private const int MaxDrawn = 200;
    private const int MaxRendered = 20;

    /// <summary>After this long at either, what has been tried is enough.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    /// <exception cref="InputException">The recipe is wrong.</exception>
    public static RecipeSummary Of(RecipeFile file, CancellationToken cancellation)
    {
        Recipe recipe = file.Recipe;
        Corpus corpus = file.ListCorpus(cancellation);
        var sample = new ClipSample(file, corpus, MaxDrawn, Patience, cancellation);
        ClipRenderer renderer = file.Renderer(corpus);
        List<string> warnings =
            [.. corpus.Unreadable.Select(name => $"{name} cannot be read, so the clips that pick it will be left out.")];
        warnings.AddRange(sample.Failures);

        // The first render pays for the start, and is not timed.
        var clock = Stopwatch.StartNew();
        List<double> times = [];
        foreach (DrawnClip drawn in sample.Clips.Take(MaxRendered).TakeWhile((_, i) => i < 2 || clock.Elapsed < Patience))
        {
            long start = Stopwatch.GetTimestamp();
            Clip clip = renderer.Render(drawn.Index, cancellation);
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            warnings.AddRange(clip is RenderedClip rendered ? rendered.Warnings : [((FailedClip)clip).Message]);
        }

        double redraws = sample.Clips.Average(clip => clip.Rejections.Count);
        if (redraws > 0)
        {
            string reason = sample.Clips.SelectMany(clip => clip.Rejections).First().Split('\n')[0];
            warnings.Add($"clips are drawn {1 + redraws:0.0#} times on average, which skews their values; the first reason was {reason}");
        }

        return new RecipeSummary(
            recipe.FileName, Valid: true, recipe.Count, sample.Clips.Count, corpus.Count,
            recipe.Count * sample.Costs.Average(cost => cost.AudioSeconds),
            recipe.Count * sample.Costs.Average(cost => cost.Bytes),
            recipe.Count * (times.Count > 1 ? times.Skip(1).Average() : times[0]),
            redraws,
            [.. warnings.Distinct()]);
    }

    public void Print()
    {
        static string Time(double seconds) =>
            seconds < 120 ? $"{seconds:0.#} s" : seconds < 7200 ? $"{seconds / 60:0} min" : $"{seconds / 3600:0.#} h";

        Output.Result($"{Scene}: valid, by its first {ClipsTried} clips");
        Output.Result($"  clips     {Clips}, with {Time(AudioSeconds)} of sound{(Files > 0 ? $", from {Files} files" : "")}");
        Output.Result($"  size      {(Bytes < 1e9 ? $"{Bytes / 1e6:0.#} MB" : $"{Bytes / 1e9:0.#} GB")} of audio, before any FLAC");
        Output.Result($"  cost      roughly {Time(CpuSeconds)} on one core of this machine");
    }
}
