using System.Globalization;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Farm;

/// <summary>Jobs as people read them.</summary>
internal static class JobText
{
    public static string Tasks(JobStatus job) => $"{job.TasksDone}/{job.TasksTotal}";

    public static string Time(DateTimeOffset time) => time.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static string Bar(JobStatus job) => Output.Bar((double)job.TasksDone / job.TasksTotal);

    /// <returns>Empty if there is no telling.</returns>
    public static string Left(JobStatus job) => (job.SecondsLeft is { } seconds ? (long?)Math.Ceiling(seconds) : null) switch
    {
        null => "",
        < 60 and var all => $"{all} s",
        < 3600 and var all => $"{all / 60} min {all % 60} s",
        var all => $"{all / 3600} h {all / 60 % 60} min",
    };

    /// <summary>What to add for a recipe's job; nothing for any other.</summary>
    public static string Clips(JobStatus job) => job.Clips switch
    {
        null => "",
        { PerSecond: > 0 } clips => $", {clips.Done}/{clips.Total} clips at {clips.PerSecond:0.#} a second",
        var clips => $", {clips.Done}/{clips.Total} clips",
    };

    public static string Summary(JobStatus job) => $"{job.Id} ({job.Name}) {job.State.Word()}, {Tasks(job)} tasks{Clips(job)}" + job switch
    {
        { Error: { } error } => $": {error}",
        { EndedAt: { } ended } => $", at {Time(ended)}",
        { TasksRunning: > 0, SecondsLeft: not null } => $", {job.TasksRunning} under way, about {Left(job)} left",
        { TasksRunning: > 0 } => $", {job.TasksRunning} under way",
        _ => "",
    };

    public static void Print(JobStatus job, bool asJson)
    {
        if (asJson)
        {
            Output.Json(job);
        }
        else
        {
            Output.Result(Summary(job));
        }
    }
}
