using System.CommandLine;
using System.Diagnostics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Commands;

internal sealed class RenderCommand
{
    private readonly Argument<string[]> _scenes = CommonOptions.Scenes();
    private readonly Option<double?> _segment = CommonOptions.Segment();
    private readonly Option<int?> _threads = CommonOptions.Threads();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly RecipeOptions _batch = new();
    private readonly Option<string?> _output = new("--output", "-o")
    {
        Description = "The WAV or FLAC file to write, or a folder for several outputs or scenes. "
            + "Default: the scene's name, in the current folder.",
        HelpName = "OUT",
    };

    private readonly Option<double?> _from = CommonOptions.Number(
        "--from", "SECONDS", 0, SceneLimits.Seconds, "Write only from this scene time, with the whole's gains and reverberation.");

    private readonly Option<double?> _to =
        CommonOptions.Number("--to", "SECONDS", 0, SceneLimits.Seconds, "Write only up to this scene time.");

    public static Command Create() => new RenderCommand().Build();

    /// <summary>Most scenes use the built-in head, and a spare core can have it ready by the time the first has been read.</summary>
    private static void PrepareDefaultHead() => new Head(HrirSets.Kemar, Equalize: true).ResponseTo(Vec3.Forward, Scene.UsualSampleRate);

    private Command Build()
    {
        var command = new Command("render", "Render scenes, or a recipe's clips, to audio files on this machine.")
        {
            _scenes, _output, _from, _to, _batch.Range, _batch.ShardSize, _batch.Resume, _segment, _threads, _json,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult call, CancellationToken cancellation)
    {
        if ((call.GetValue(_threads) ?? Environment.ProcessorCount) > 1)
        {
            _ = Task.Run(PrepareDefaultHead, cancellation);
        }

        string[] scenes = SceneArguments.Expand(call.GetRequiredValue(_scenes));
        Destination[] destinations = OutputPaths.For(call.GetRequiredValue(_scenes), call.GetValue(_output));
        using RecipeFile? recipe = scenes is [var only] ? RecipeFile.TryOpen(only) : null;
        if (recipe is not null)
        {
            return await RenderRecipeAsync(call, recipe, destinations[0].Folder(), cancellation);
        }

        _batch.RequireNoneForScenes(call);
        bool resumes = call.GetValue(_batch.Resume);
        RecipeOptions.RequireUnused(call, "cannot go with --resume", resumes ? [_from, _to] : []);
        List<object> results = [];
        int status = await SceneArguments.ForEachAsync(scenes, async i =>
        {
            var clock = Stopwatch.StartNew();
            using var file = new SceneFile(scenes[i]);
            file.RequireStretch(call.GetValue(_from), call.GetValue(_to));
            string path = destinations[i].For(file.Scene, file.Files);
            if (resumes && UpToDate.Is(path, file.Scene, file.Files))
            {
                Output.Error($"{path} is up to date.");
                return;
            }

            IReadOnlyList<RenderedFile> files = await RenderAsync(call, scenes[i], file.Scene, path, cancellation);
            if (call.GetValue(_json))
            {
                results.Add(ResultLine.Describe(scenes[i], path, files));
            }
            else
            {
                ResultLine.Print(path, files, clock.Elapsed);
            }
        });
        if (call.GetValue(_json))
        {
            Output.Json(results);
        }

        return status;
    }

    private async Task<int> RenderRecipeAsync(ParseResult call, RecipeFile recipe, string path, CancellationToken cancellation)
    {
        RecipeOptions.RequireUnused(call, "is for a scene, and a recipe's clips are rendered whole", _from, _to, _segment);
        ClipRange range = recipe.Range(call.GetValue(_batch.Range));
        using DatasetFolder folder = recipe.OpenFolder(path, call.GetValue(_batch.ShardSize), range, cancellation);
        var run = new DatasetRun(recipe.Recipe, folder, path, range);
        int threads = call.GetValue(_threads) ?? Environment.ProcessorCount;
        return await run.RunAsync(
            LocalClips.RenderAsync(recipe.Renderer(folder.Corpus), run.Missing, threads, cancellation), call.GetValue(_json));
    }

    private async Task<IReadOnlyList<RenderedFile>> RenderAsync(
        ParseResult call, string name, Scene scene, string path, CancellationToken cancellation)
    {
        RenderOptions Options(IProgress<double>? progress) => new()
        {
            Threads = call.GetValue(_threads),
            SegmentSeconds = call.GetValue(_segment),
            FromSeconds = call.GetValue(_from),
            ToSeconds = call.GetValue(_to),
            Progress = progress,
        };

        try
        {
            return await LocalRender.RunAsync(scene, path, Options, cancellation);
        }
        catch (InputException error) when (!error.Message.StartsWith(path, StringComparison.Ordinal))
        {
            // The engine knows no file names, and in a batch the user must learn which scene it was.
            throw new InputException($"{name}: {error.Message}", error);
        }
    }
}
