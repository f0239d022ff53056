using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Actor;

internal static class HierarchyCommand
{
    public static Command Create(PaletteHost host)
    {
        Option<string?> address = PaletteHost.AnyMember();
        Option<bool> json = CommonOptions.Json();
        Option<int?> depth = CommonOptions.Whole("--depth", "N", 1, 100, "How many levels to show. Default: 4.");
        depth.Aliases.Add("-d");
        var hierarchy = new Command("hierarchy", "List a member's actors, and the messages that wait for each.") { depth, address, json };
        return host.Once(hierarchy, async (call, farm, cancel) =>
        {
            ActorTree tree = await farm.ActorsAsync(call.GetValue(address), call.GetValue(depth), cancel);
            Output.Listing(tree, call.GetValue(json), ["ACTOR", "TYPE", "MAILBOX"], tree.Actors.Select(Row));
        });
    }

    private static string[] Row(ActorView actor)
    {
        string[] steps = actor.Path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        string name = Uri.UnescapeDataString(steps[^1]);
        return [$"{new string(' ', 2 * (steps.Length - 1))}/{name}", actor.Type, $"{actor.Mailbox}"];
    }
}
