using System.CommandLine;
using RenderFarm.Cli.Farm.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Shared.Api;

namespace RenderFarm.Cli.Farm;

internal static class JobsCommand
{
    public static Command Create()
    {
        Option<bool> json = CommonOptions.Json();
        return new Command("jobs", "List the farm's jobs, oldest first.") { json }.WithFarm(async (call, farm, cancel) =>
        {
            await ListAsync(farm, call.GetValue(json), cancel);
            return ExitStatus.Done;
        });
    }

    public static async Task ListAsync(FarmClient farm, bool asJson, CancellationToken cancel)
    {
        IReadOnlyList<JobStatus> jobs = await farm.JobsAsync(cancel);
        Output.Listing(jobs, asJson, ["JOB", "STATE", "TASKS", "PRIORITY", "SUBMITTED", "SCENE"], jobs.Select(Row));
    }

    private static string[] Row(JobStatus job) =>
        [job.Id, JobText.State(job), JobText.Tasks(job), $"{job.Priority}", JobText.Time(job.SubmittedAt), job.Name];
}
