using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Commands;

internal static class FetchCommand
{
    public static Command Create()
    {
        var ids = new Argument<string[]>("JOB")
        {
            Description = "Jobs' ids, or any starts of them that are unique.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string?>("--output", "-o")
        {
            Description = "The WAV or FLAC file to write, or a folder. Default: the job's id, or for several jobs their scenes' names.",
            HelpName = "OUT",
        };
        var wait = new Option<bool>("--wait") { Description = "If a job has not ended, wait for it." };
        return new Command("fetch", "Download jobs' results.") { ids, output, wait }.WithFarm(
            (call, farm, cancel) => RunAsync(farm, call.GetRequiredValue(ids), call.GetValue(output), call.GetValue(wait), cancel),
            waitsForever: call => call.GetValue(wait));
    }

    private static async Task<int> RunAsync(FarmClient farm, string[] ids, string? output, bool wait, CancellationToken cancel)
    {
        if (ids.Length > 1 && output is not null && OutputPaths.IsAudio(output) && !Directory.Exists(output))
        {
            throw new InputException($"-o {output}: with several jobs this must be a folder, not a file.");
        }

        var lookup = new JobLookup(farm, cancel);
        List<JobStatus> jobs = [];
        int status = await JobControl.ForEachAsync(ids, async id => jobs.Add(Fetchable(await lookup.FindAsync(id), wait)));
        ILookup<string, string> sharers = jobs.ToLookup(NameOfScene, job => job.Id, StringComparer.OrdinalIgnoreCase);
        Destination Among(JobStatus job)
        {
            string name = NameOfScene(job);
            string path = Path.Combine(output ?? "", sharers[name].Distinct().Count() > 1 ? $"{name}-{job.Id}" : name);
            return new Destination($"{path}.wav", path);
        }

        IEnumerable<FollowedJob> followed = jobs.Select(job => new FollowedJob(job.Id, ids.Length > 1 ? Among(job) : Alone(job, output)));
        bool allDone = await new JobFollower(farm, cancel).FollowAllAsync(followed.ToAsyncEnumerable());
        return allDone ? status : Math.Max(status, ExitStatus.Failed);
    }

    private static JobStatus Fetchable(JobStatus job, bool wait) =>
        job.Clips is not null
            ? throw new InputException($"Job {job.Id} is a recipe's; give its `submit` command again with -o FOLDER to download its clips.")
        : !job.HasEnded && !wait
            ? throw new InputException(
                $"Job {job.Id} is {job.State.Word()}, with {JobText.Tasks(job)} tasks done; add --wait to wait for it.")
        : job;

    /// <summary>Any client may have chosen the name, so it is made safe.</summary>
    private static string NameOfScene(JobStatus job) =>
        Path.GetFileNameWithoutExtension(job.Name) is { Length: > 0 and < 60 } name ? OutputFile.Escaped(name) : job.Id;

    private static Destination Alone(JobStatus job, string? output) => output is null ? new(Path.Combine("./", $"{job.Id}.wav"), job.Id)
        : Directory.Exists(output) || Path.EndsInDirectorySeparator(output) ? new(Path.Combine(output, $"{job.Id}.wav"), output)
        : new(output, output);
}
