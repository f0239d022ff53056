using System.Diagnostics;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Local;

/// <summary>A recipe's first clips, drawn but not rendered. Their recordings are closed again.</summary>
internal sealed class ClipSample
{
    /// <param name="patience">After this long, the clips that there are will do.</param>
    /// <exception cref="InputException">The recipe is wrong, or none of the clips can be made.</exception>
    public ClipSample(RecipeFile file, Corpus corpus, int maxCount, TimeSpan patience, CancellationToken cancellation)
    {
        var drawer = new ClipDrawer(file.Recipe, corpus);
        var clock = Stopwatch.StartNew();
        for (int index = 0; index < Math.Min(maxCount, file.Recipe.Count) && (Clips is [] || clock.Elapsed < patience); index++)
        {
            using RecipeFiles.ClipFiles files = file.Files.ForClip();
            try
            {
                Clips.Add(drawer.Draw(index, files, cancellation));
                Costs.Add(JobCost.Of(Clips[^1].Scene));
            }
            catch (ClipException error)
            {
                Failures.Add(error.Message);
            }
        }

        if (Clips is [])
        {
            throw new InputException($"{file.Recipe.FileName}: none of its first clips can be made. {Failures[0]}");
        }
    }

    public List<DrawnClip> Clips { get; } = [];

    public List<JobCost> Costs { get; } = [];

    public List<string> Failures { get; } = [];
}
