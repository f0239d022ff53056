using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console;

internal static class NodeCommand
{
    public static Command Create(PaletteHost host) => new("node", "The processes that render.")
    {
        Node.ListCommand.Create(host),
        Node.DrainCommand.Create(host),
    };
}
