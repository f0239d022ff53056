using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands;

internal static class RetryCommand
{
    public static Command Create() => JobControl.ForAction(JobAction.Retry);
}
