using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Jobs.Datasets;

namespace RenderFarm.Cli.Commands;

internal sealed class SubmitCommand
{
    private readonly Argument<string[]> _scenes = CommonOptions.Scenes();
    private readonly Option<double?> _segment = CommonOptions.Segment();
    private readonly Option<bool> _wait = new("--wait") { Description = "Wait until the jobs have ended, through any outage of the farm." };
    private readonly Option<string?> _output = new("--output", "-o")
    {
        Description = "Wait, and download to this WAV or FLAC file, or to this folder for several outputs, scenes or clips.",
        HelpName = "OUT",
    };

    private readonly Option<int?> _priority = CommonOptions.Whole(
        "--priority", "N", -FarmLimits.Priority, FarmLimits.Priority,
        $"From -{FarmLimits.Priority} to {FarmLimits.Priority}. Higher runs first, and equals share the farm. Default: 0.");

    private readonly Option<string?> _id = new("--id")
    {
        Description = "The job's id, for one scene. Running the same command again then makes no second job. Default: a random one.",
        HelpName = "ID",
    };

    private readonly RecipeOptions _batch = new();
    private readonly Option<bool> _release = new("--release")
    {
        Description = "Of a recipe, remove clips from the farm once they are saved, so that the set may be larger than its store.",
    };

    public static Command Create() => new SubmitCommand().Build();

    private Command Build() =>
        new Command("submit", "Send scenes or a recipe to a farm, and print a job id for each. Only audio that the farm lacks is uploaded.")
        {
            _scenes, _output, _wait, _segment, _priority, _id, _batch.Range, _batch.ShardSize, _batch.Resume, _release,
        }.WithFarm(RunAsync, Waits);

    private bool Waits(ParseResult call) => call.GetValue(_wait) || call.GetValue(_output) is not null;

    private async Task<int> RunAsync(ParseResult call, FarmClient farm, CancellationToken cancel)
    {
        string[] scenes = SceneArguments.Expand(call.GetRequiredValue(_scenes));
        Destination[]? outputs = call.GetValue(_output) is { } output ? OutputPaths.For(call.GetRequiredValue(_scenes), output) : null;
        if (call.GetValue(_id) is not null && scenes.Length > 1)
        {
            throw new InputException($"--id names one job, and there are {scenes.Length} scenes; submit them one by one, or leave it out.");
        }

        var how = new Submission(
            call.GetValue(_id), call.GetValue(_segment), call.GetValue(_priority) ?? 0, Waits(call), call.GetValue(_batch.Resume));
        RecipeOptions.RequireUnused(call, "is about what -o saves", outputs is null ? [_batch.Resume, _batch.ShardSize, _release] : []);
        using RecipeFile? recipe = scenes is [var only] ? RecipeFile.TryOpen(only) : null;
        if (recipe is not null)
        {
            return await SubmitRecipeAsync(call, farm, recipe, outputs?[0].Folder(), how, cancel);
        }

        RecipeOptions.RequireUnused(call, "is for a recipe, given alone", _release);
        _batch.RequireNoneForScenes(call);
        return await new SceneBatch(farm, how).RunAsync(scenes, outputs, cancel);
    }

    private async Task<int> SubmitRecipeAsync(
        ParseResult call, FarmClient farm, RecipeFile recipe, string? path, Submission how, CancellationToken cancel)
    {
        RecipeOptions.RequireUnused(call, "is for a scene, and a recipe's clips are rendered whole", _segment);
        ClipRange range = recipe.Range(call.GetValue(_batch.Range));
        using DatasetFolder? folder = path is null ? null : recipe.OpenFolder(path, call.GetValue(_batch.ShardSize), range, cancel);
        int engine = (await farm.FarmAsync(cancel)).Engine;
        if (engine != Acoustics.Engine.Version)
        {
            throw new InputException($"The farm's engine is version {engine}, and this is {Acoustics.Engine.Version}; upgrade the older.");
        }

        var clips = new ClipRequest(range.First, range.End, call.GetValue(_release));
        var job = new RecipeJob(farm, recipe, folder?.Corpus ?? recipe.ListCorpus(cancel), clips, how);
        await job.StartAsync(cancel);
        Output.Result(job.Id);
        if (folder is not null)
        {
            var run = new DatasetRun(recipe.Recipe, folder, path!, range);
            return await run.RunAsync(new RangeDownload(farm, job, folder, clips).ClipsAsync(cancel), asJson: false);
        }

        FollowedJob[] followed = how.Waits ? [new FollowedJob(job.Id, null, UploadAgain: () => job.StartAsync(cancel))] : [];
        return await new JobFollower(farm, cancel).FollowAllAsync(followed.ToAsyncEnumerable()) ? ExitStatus.Done : ExitStatus.Failed;
    }
}
