using System.Diagnostics;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Local;

/// <summary>Puts clips into their folder as they come, from this machine or from a farm, and tells the user how it goes.</summary>
internal sealed class DatasetRun(Recipe recipe, DatasetFolder folder, string path, ClipRange range)
{
    /// <summary>Different messages beyond this many are only counted.</summary>
    private const int MaxMessages = 1000;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<string> _said = [];
    private readonly int _missing = range.Indices.Count(index => !folder.Has(index));
    private int _made;
    private int _failed;
    private int _doubtful;

    public IEnumerable<int> Missing => range.Indices.Where(index => !folder.Has(index));

    /// <param name="clips">Those of <see cref="Missing"/>, in order.</param>
    /// <returns>The exit status.</returns>
    public async Task<int> RunAsync(IAsyncEnumerable<Clip> clips, bool asJson)
    {
        await ProgressBar.ShowAsync(Path.GetFileName(recipe.FileName), async progress =>
        {
            await foreach (Clip clip in clips)
            {
                Take(clip);
                progress?.Report((double)(_made + _failed) / _missing);
            }

            folder.Flush();
            return true;
        });

        PrintSummary(asJson);
        return _failed == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static string Clips(int count) => $"{count} {(count == 1 ? "clip" : "clips")}";

    private void Take(Clip clip)
    {
        switch (clip)
        {
            case FailedClip { IsRecipeWrong: true } wrong:
                folder.Flush();
                throw new InputException(wrong.Message);
            case FailedClip failed:
                _failed++;
                Say(failed.Message, $"clip {recipe.NameOf(clip.Index)} is left out: {failed.Message}");
                break;
            case RenderedClip rendered:
                folder.Add(rendered);
                _made++;
                _doubtful += rendered.Warnings.Count > 0 ? 1 : 0;
                foreach (string warning in rendered.Warnings)
                {
                    Say(warning, $"clip {recipe.NameOf(clip.Index)}: {warning}");
                }

                break;
        }
    }

    /// <summary>A fault that many clips share is told once.</summary>
    private void Say(string fault, string line)
    {
        if (_said.Count < MaxMessages && _said.Add(fault))
        {
            Output.Warning(line);
        }
    }

    private void PrintSummary(bool asJson)
    {
        int before = range.Count - _missing;
        if (_doubtful > 1)
        {
            Output.Warning($"{Clips(_doubtful)} had warnings; the manifest has each clip's `peak`.");
        }

        if (asJson)
        {
            Output.Json(new[] { new { Recipe = recipe.FileName, Folder = path, Made = _made, Before = before, Failed = _failed } });
        }
        else
        {
            string pace = _made > 0 ? $", {_made / _clock.Elapsed.TotalSeconds:0.0} a second" : "";
            Output.Result($"{path}: {Clips(_made)} made{pace}{(before > 0 ? $"; {before} were there" : "")}");
        }

        if (_failed > 0)
        {
            Output.Error($"{Clips(_failed)} could not be made. Mend what is named above, and the same command makes only what is missing.");
        }
    }
}
