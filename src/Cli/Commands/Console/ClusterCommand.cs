using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console;

internal static class ClusterCommand
{
    public static Command Create(PaletteHost host) => new("cluster", "The members of the Akka.NET cluster.")
    {
        Cluster.ShowCommand.Create(host),
        Cluster.TailCommand.Create(host),
        Cluster.LeaveCommand.Create(host),
        Cluster.DownCommand.Create(host),
        Cluster.DownUnreachableCommand.Create(host),
    };
}
