using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console;

internal static class LogCommand
{
    public static Command Create(PaletteHost host) => new("log", "The log of any member.")
    {
        Log.PeekCommand.Create(host),
        Log.TailCommand.Create(host),
    };
}
