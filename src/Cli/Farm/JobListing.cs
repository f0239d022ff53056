using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Farm;

/// <summary>The list of jobs, which the console has too under a name of its own.</summary>
internal sealed class JobListing
{
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string?> _state = JobLookup.StateOption("Only the jobs in this state.");

    public JobListing(string name)
    {
        Command = new Command(name, "List the farm's jobs, oldest first.") { _state, _json };
    }

    public Command Command { get; }

    public async Task ListAsync(ParseResult call, FarmClient farm, CancellationToken cancel)
    {
        string? state = call.GetValue(_state);
        JobStatus[] jobs = [.. (await farm.JobsAsync(cancel)).Where(job => state is null || job.State.Word() == state)];
        Output.Listing(jobs, call.GetValue(_json), ["JOB", "STATE", "TASKS", "PRIORITY", "SUBMITTED", "SCENE"], jobs.Select(Row));
    }

    private static string[] Row(JobStatus job) =>
        [job.Id, job.State.Word(), JobText.Tasks(job), $"{job.Priority}", JobText.Time(job.SubmittedAt), job.Path ?? job.Name];
}
