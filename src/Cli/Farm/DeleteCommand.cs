using System.CommandLine;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;

namespace RenderFarm.Cli.Farm;

internal static class DeleteCommand
{
    public const string Description = "Remove a job and its result from the farm, stopping it if it runs.";

    public static Command Create() =>
        ControlCommands.ForEachJob(new Command("delete", Description), (_, farm, id, cancel) => DeleteAsync(farm, id, cancel));

    public static async Task DeleteAsync(FarmClient farm, string id, CancellationToken cancel)
    {
        await farm.DeleteAsync(id, cancel);
        Output.Result($"{id} deleted");
    }
}
