using System.CommandLine;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands.Console.Cluster;

internal static class ShowCommand
{
    public static Command Create(PaletteHost host)
    {
        Option<string?> address = PaletteHost.AnyMember();
        Option<bool> json = CommonOptions.Json();
        return host.Once(new Command("show", "List the members and their status.") { address, json }, async (call, farm, cancel) =>
        {
            ClusterView view = await farm.ClusterAsync(call.GetValue(address), cancel);
            Output.Listing(view, call.GetValue(json), ["ADDRESS", "ROLE", "STATUS", "NOTE"], view.Members.Select(member => (string[])
            [
                member.Address, member.Role, member.Status,
                !member.Reachable ? "unreachable" : member.Address == view.InCharge ? "in charge" : "",
            ]));
        });
    }
}
