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
            IReadOnlyList<JobStatus> jobs = await farm.JobsAsync(cancel);
            if (call.GetValue(json))
            {
                Output.Json(jobs);
            }
            else
            {
                Output.Table(["JOB", "STATE", "TASKS", "PRIORITY", "SUBMITTED", "SCENE"], jobs.Select(Row));
            }

            return ExitStatus.Done;
        });
    }

    private static string[] Row(JobStatus job) =>
        [job.Id, JobText.State(job), JobText.Tasks(job), $"{job.Priority}", JobText.Time(job.SubmittedAt), job.Name];
}
