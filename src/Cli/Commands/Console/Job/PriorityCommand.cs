using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Job;

internal static class PriorityCommand
{
    public static Command Create(PaletteHost host)
    {
        var job = new JobChoice("priority", "Change a job's priority. Higher goes first.");
        Option<int?> priority = CommonOptions.Whole("--priority", "N", -FarmLimits.Priority, FarmLimits.Priority, "The new priority.");
        priority.Aliases.Add("-p");
        priority.Required = true;
        job.Command.Add(priority);
        return host.Once(job.Command, async (call, farm, cancel) =>
        {
            string id = (await job.FindAsync(call, farm, cancel)).Id;
            JobStatus status = await farm.PrioritizeAsync(id, call.GetRequiredValue(priority)!.Value, cancel);
            Output.Result(job.AsJson(call) ? Output.JsonLine(status) : $"{status.Id} ({status.Name}) has priority {status.Priority}");
        });
    }
}
