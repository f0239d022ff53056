using System.CommandLine;
using RenderFarm.Cli.Palettes;

namespace RenderFarm.Cli.Commands.Console.Log;

internal static class PeekCommand
{
    public static Command Create(PaletteHost host)
    {
        var log = new LogQuery("peek", "Show the latest lines of a member's log.");
        return host.Once(log.Command, async (call, farm, cancel) =>
            log.Follower(call).PrintBacklog(await farm.LogAsync(log.Member(call), after: null, cancel)));
    }
}
