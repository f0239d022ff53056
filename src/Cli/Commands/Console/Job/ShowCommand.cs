using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Job;

internal static class ShowCommand
{
    public static Command Create(PaletteHost host)
    {
        var job = new JobChoice("show", "Show a job, who did its tasks, and what was tried again.");
        return host.Once(job.Command, async (call, farm, cancel) =>
        {
            JobStatus status = await job.FindAsync(call, farm, cancel);
            JobText.Print(status, job.AsJson(call));
            if (!job.AsJson(call))
            {
                PrintDetails(status, await farm.TaskMapAsync(status.Id, cancel));
            }
        });
    }

    private static void PrintDetails(JobStatus job, TaskMap map)
    {
        Output.Result($"{job.Duration:0.##} s of audio in {map.Segments} segment(s), "
            + $"priority {job.Priority}, submitted at {JobText.Time(job.SubmittedAt)}");
        if (map.Nodes is not [])
        {
            Output.Result("");
            Output.Table(["NODE", "TASKS DONE"], map.Nodes.Select(node => (string[])[node.Address, $"{node.TasksDone}"]));
        }

        if (map.Retries is not [])
        {
            Output.Result("");
            Output.Table(
                ["TRIED AGAIN", "AT", "WAS ON", "WHY"],
                map.Retries.Select(
                    retry => (string[])[retry.Task, JobText.Time(retry.At), retry.Node ?? "", retry.Error ?? Why(retry.Outcome)]));
        }
    }

    private static string Why(AttemptOutcome outcome) => outcome switch
    {
        AttemptOutcome.NodeLost => "the node was lost",
        AttemptOutcome.Overtaken => "it was too slow",
        _ => "its output was lost",
    };
}
