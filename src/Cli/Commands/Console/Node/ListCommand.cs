using System.CommandLine;
using RenderFarm.Cli.Farm;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console.Node;

internal static class ListCommand
{
    public static Command Create(PaletteHost host)
    {
        Option<bool> json = CommonOptions.Json();
        return host.Once(
            new Command("list", "List the nodes and their load.") { json },
            (call, farm, cancel) => NodeListing.ListAsync(farm, call.GetValue(json), cancel));
    }
}
