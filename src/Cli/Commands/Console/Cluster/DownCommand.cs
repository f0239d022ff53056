using System.CommandLine;
using RenderFarm.Cli.Palettes;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Cluster;

internal static class DownCommand
{
    public static Command Create(PaletteHost host) => MemberControl.ForAction(
        host, MemberAction.Down, "Drop a member at once. If it is alive, it joins afresh.", "is down");
}
