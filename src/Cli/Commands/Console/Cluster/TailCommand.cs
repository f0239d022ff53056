using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console.Cluster;

internal static class TailCommand
{
    public static Command Create(PaletteHost host)
    {
        Option<string?> address = PaletteHost.AnyMember();
        Option<bool> json = CommonOptions.Json();
        return host.Following(new Command("tail", "Follow the changes of membership.") { address, json }, (call, farm, cancel) =>
            new LineFollower(call.GetValue(json), LineFollower.DefaultBacklog, _ => true)
                .FollowAsync(after => farm.ClusterEventsAsync(call.GetValue(address), after, cancel), cancel));
    }
}
