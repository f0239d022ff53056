using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console.Log;

internal static class TailCommand
{
    public static Command Create(PaletteHost host)
    {
        var log = new LogQuery("tail", "Follow a member's log.");
        return host.Following(log.Command, (call, farm, cancel) =>
            log.Follower(call).FollowAsync(after => farm.LogAsync(log.Member(call), after, cancel), cancel));
    }
}
