using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console;

internal static class ActorCommand
{
    public static Command Create(PaletteHost host) => new("actor", "The actors in any member.")
    {
        Actor.HierarchyCommand.Create(host),
    };
}
