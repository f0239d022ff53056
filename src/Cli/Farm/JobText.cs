using System.Globalization;
using RenderFarm.Cli.Terminal;
using RenderFarm.Shared.Api;

namespace RenderFarm.Cli.Farm;

/// <summary>Jobs as people read them.</summary>
internal static class JobText
{
    public static string State(JobStatus job) => job.State.ToString().ToLowerInvariant();

    public static string Tasks(JobStatus job) => $"{job.TasksDone}/{job.TasksTotal}";

    public static string Time(DateTimeOffset time) => time.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static void Print(JobStatus job, bool asJson)
    {
        if (asJson)
        {
            Output.Json(job);
            return;
        }

        string detail = job switch
        {
            { Error: { } error } => $": {error}",
            { EndedAt: { } ended } => $", at {Time(ended)}",
            { TasksRunning: > 0 } => $", {job.TasksRunning} under way",
            _ => "",
        };
        Output.Result($"{job.Id} ({job.Name}) {State(job)}, {Tasks(job)} tasks{detail}");
    }
}
