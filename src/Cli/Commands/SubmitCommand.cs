using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Commands;

internal sealed class SubmitCommand
{
    private readonly Argument<string[]> _scenes = CommonOptions.Scenes();
    private readonly Option<double?> _segment = CommonOptions.Segment();
    private readonly Option<bool> _wait = new("--wait") { Description = "Wait until the jobs have ended, through any outage of the farm." };
    private readonly Option<string?> _output = new("--output", "-o")
    {
        Description = "Wait, and download to this WAV or FLAC file, or to this folder for several outputs or scenes.",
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

    public static Command Create() => new SubmitCommand().Build();

    private Command Build() =>
        new Command("submit", "Send scenes to a farm, and print a job id for each. Only audio that the farm lacks is uploaded.")
        {
            _scenes, _output, _wait, _segment, _priority, _id,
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

        var bundler = new SceneBundler(Output.Warning);
        List<FollowedJob> jobs = [];
        int status = await SceneArguments.ForEachAsync(scenes, async i =>
        {
            string id = call.GetValue(_id) ?? JobIds.New();
            await SubmitAsync(id, scenes[i], outputs?[i]);
            Output.Result(id);
            jobs.Add(new FollowedJob(id, outputs?[i], UploadAgain: () => SubmitAsync(id, scenes[i], outputs?[i])));
        });

        bool allDone = !Waits(call) || await JobFollower.FollowAllAsync(farm, jobs, cancel);
        return allDone ? status : Math.Max(status, ExitStatus.Failed);

        async Task SubmitAsync(string id, string path, Destination? destination)
        {
            string text = TextFile.Read(path);
            using DiskSceneFiles files = DiskSceneFiles.Beside(path);
            SceneUpload upload = bundler.Bundle(text, path, files, cancel);
            if (destination is not null && upload.Read is { } scene)
            {
                // A result that could not be saved is better found out before it is rendered.
                string place = destination.For(scene, files);
                using IDisposable trial = scene.HasNamedOutputs ? new PendingFolder(place) : new PendingFile(place);
            }

            try
            {
                await farm.SubmitAsync(id, upload, call.GetValue(_segment), call.GetValue(_priority) ?? 0, cancel);
            }
            catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.WrongScene)
            {
                throw new InputException(refusal.Message, refusal);
            }
        }
    }
}
