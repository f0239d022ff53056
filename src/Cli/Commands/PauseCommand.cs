using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands;

internal static class PauseCommand
{
    public static Command Create() => JobControl.ForAction(JobAction.Pause);
}
