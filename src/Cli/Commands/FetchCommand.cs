using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Commands;

internal static class FetchCommand
{
    public static Command Create()
    {
        Argument<string> id = ClientOptions.Job();
        var output = new Option<string?>("--output", "-o")
        {
            Description = "The WAV or FLAC file to write, or a folder. Default: the job's id, in the current folder.",
            HelpName = "OUT",
        };
        var wait = new Option<bool>("--wait") { Description = "If the job has not ended, wait for it." };
        return new Command("fetch", "Download a job's result.") { id, output, wait }.WithFarm(
            (call, farm, cancel) => RunAsync(farm, call.GetRequiredValue(id), call.GetValue(output), call.GetValue(wait), cancel),
            waitsForever: call => call.GetValue(wait));
    }

    private static async Task<int> RunAsync(FarmClient farm, string id, string? output, bool wait, CancellationToken cancel)
    {
        Destination destination = output is null ? new(Path.Combine("./", $"{id}.wav"), id)
            : Directory.Exists(output) || Path.EndsInDirectorySeparator(output) ? new(Path.Combine(output, $"{id}.wav"), output)
            : new(output, output);
        if (!wait && await farm.JobAsync(id, cancel) is { HasEnded: false } job)
        {
            throw new InputException($"Job {id} is {job.State.Word()}, with {JobText.Tasks(job)} tasks done; add --wait to wait for it.");
        }

        return await JobFollower.FollowAsync(farm, new FollowedJob(id, destination), cancel) ? ExitStatus.Done : ExitStatus.Failed;
    }
}
