using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console;

internal static class FarmCommand
{
    public static Command Create(PaletteHost host) => new("farm", "The farm as a whole.")
    {
        Farm.TopCommand.Create(host),
    };
}
