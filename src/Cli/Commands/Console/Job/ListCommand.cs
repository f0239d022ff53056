using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console.Job;

internal static class ListCommand
{
    public static Command Create(PaletteHost host)
    {
        var jobs = new JobListing("list");
        return host.Once(jobs.Command, jobs.ListAsync);
    }
}
