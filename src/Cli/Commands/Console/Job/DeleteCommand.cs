using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console.Job;

internal static class DeleteCommand
{
    public static Command Create(PaletteHost host)
    {
        var job = new JobChoice("delete", JobControl.DeleteDescription);
        return host.Once(job.Command, async (call, farm, cancel) =>
            await JobControl.DeleteAsync(farm, (await job.FindAsync(call, farm, cancel)).Id, cancel));
    }
}
