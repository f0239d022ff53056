using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Palettes;

internal static class NodePalette
{
    public static Command Create(PaletteHost host)
    {
        Option<bool> json = CommonOptions.Json();
        return new Command("node", "The processes that render.")
        {
            host.Once(
                new Command("list", "List the nodes and their load.") { json },
                (call, farm, cancel) => NodesCommand.ListAsync(farm, call.GetValue(json), cancel)),
            ClusterPalette.Act(
                host, MemberAction.Drain, "Have a node finish its tasks and exit; a coordinator only stops rendering.", "is draining"),
        };
    }
}
