using System.CommandLine;
using RenderFarm.Cli.Palettes;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Cluster;

internal static class LeaveCommand
{
    public static Command Create(PaletteHost host) => MemberControl.ForAction(
        host, MemberAction.Leave, "Have a member drain, leave and exit.", "is leaving");
}
