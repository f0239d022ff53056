using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console;

internal static class JobCommand
{
    public static Command Create(PaletteHost host) => new("job", "The farm's jobs.")
    {
        Job.ListCommand.Create(host),
        Job.ShowCommand.Create(host),
        Job.WatchCommand.Create(host),
        Job.PauseCommand.Create(host),
        Job.ResumeCommand.Create(host),
        Job.CancelCommand.Create(host),
        Job.RetryCommand.Create(host),
        Job.DeleteCommand.Create(host),
        Job.PriorityCommand.Create(host),
    };
}
