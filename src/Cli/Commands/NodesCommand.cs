using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;

namespace RenderFarm.Cli.Commands;

internal static class NodesCommand
{
    public static Command Create()
    {
        Option<bool> json = CommonOptions.Json();
        return new Command("nodes", "List the farm's processes that render.") { json }.WithFarm(async (call, farm, cancel) =>
        {
            await NodeListing.ListAsync(farm, call.GetValue(json), cancel);
            return ExitStatus.Done;
        });
    }
}
