using System.CommandLine;
using RenderFarm.Cli.Palettes;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Node;

internal static class DrainCommand
{
    public static Command Create(PaletteHost host) => MemberControl.ForAction(
        host, MemberAction.Drain, "Have a node finish its tasks and exit; a coordinator only stops rendering.", "is draining");
}
