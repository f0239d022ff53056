using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Job;

internal static class WatchCommand
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    public static Command Create(PaletteHost host)
    {
        var job = new JobChoice("watch", "Follow a job until it ends.");
        return host.Following(job.Command, async (call, farm, cancel) =>
        {
            JobStatus status = await job.FindAsync(call, farm, cancel);
            using (var line = new StatusLine(inPlace: !job.AsJson(call)))
            {
                for (; !status.HasEnded; status = await farm.JobAsync(status.Id, cancel))
                {
                    line.Show(job.AsJson(call) ? Output.JsonLine(status) : Progress(status));
                    await Task.Delay(PollInterval, cancel);
                }
            }

            Output.Result(job.AsJson(call) ? Output.JsonLine(status) : JobText.Summary(status));
            return status.State == JobState.Done ? ExitStatus.Done : ExitStatus.Failed;
        }, statusIfStopped: ExitStatus.Failed);
    }

    private static string Progress(JobStatus job) =>
        $"{JobText.Bar(job)}  {JobText.Tasks(job)}  "
        + $"{(job.SecondsLeft is null ? job.State.Word() : $"{JobText.Left(job)} left")}  {job.Name}";
}
