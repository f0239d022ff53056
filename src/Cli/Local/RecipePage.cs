using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Recipes;
using RenderFarm.Jobs.Datasets;
using RenderFarm.Reports.Recipes;

namespace RenderFarm.Cli.Local;

/// <summary>Draws and renders what the report on a recipe shows.</summary>
internal static class RecipePage
{
    private const int MaxDrawn = 1000;
    private const int Played = 4;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static string Html(RecipeFile file, CancellationToken cancellation)
    {
        Corpus corpus = file.ListCorpus(cancellation);
        var sample = new ClipSample(file, corpus, MaxDrawn, Patience, cancellation);
        ClipRenderer renderer = file.Renderer(corpus);
        List<PlayedClip> played = [];
        foreach (DrawnClip drawn in sample.Clips.Take(Played))
        {
            Clip clip = renderer.Render(drawn.Index, cancellation, ForHeadphones);
            if (clip is RenderedClip rendered)
            {
                played.Add(new PlayedClip(drawn, rendered.Audio[^1].Content));
            }
            else
            {
                sample.Failures.Add(((FailedClip)clip).Message);
            }
        }

        foreach (string failure in sample.Failures.Distinct())
        {
            Output.Warning(failure);
        }

        return RecipeReport.Html(file.Recipe, sample.Clips, played);
    }

    /// <summary>The first output stays first, since the levels are met there.</summary>
    private static Scene ForHeadphones(Scene scene)
    {
        SceneOutput first = scene.AllOutputs[0];
        Listener listener = first.Listener ?? scene.Listener;
        var ears = new SceneOutput("ears", new OutputFormat(ChannelLayout.Binaural, SampleEncoding.Pcm16, NormalizePeak: -3))
        {
            Listener = listener with { Head = listener.Head ?? new Head(HrirSets.Kemar, Equalize: true) },
        };
        return scene with { Outputs = [first with { Name = "first", EachSource = false }, ears], NormalizePeak = null };
    }
}
