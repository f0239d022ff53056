using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands;

internal static class CancelCommand
{
    public static Command Create() => JobControl.ForAction(JobAction.Cancel);
}
