using System.CommandLine;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;

namespace RenderFarm.Cli.Commands.Console.Cluster;

internal static class DownUnreachableCommand
{
    public static Command Create(PaletteHost host) =>
        host.Once(new Command("down-unreachable", "Drop every member that cannot be reached."), async (_, farm, cancel) =>
        {
            IReadOnlyList<string> downed = (await farm.DownUnreachableAsync(cancel)).Members;
            Output.Result(downed is [] ? "No member is unreachable." : $"Down: {string.Join(", ", downed)}.");
        });
}
