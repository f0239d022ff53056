using System.CommandLine;
using RenderFarm.Cli.Palettes;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Job;

internal static class ResumeCommand
{
    public static Command Create(PaletteHost host) => JobChoice.ForAction(host, JobAction.Resume);
}
