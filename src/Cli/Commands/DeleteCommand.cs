using System.CommandLine;
using RenderFarm.Cli.Farm;

namespace RenderFarm.Cli.Commands;

internal static class DeleteCommand
{
    public static Command Create() => JobControl.ForEachJob(
        new Command("delete", JobControl.DeleteDescription), (_, farm, id, cancel) => JobControl.DeleteAsync(farm, id, cancel));
}
