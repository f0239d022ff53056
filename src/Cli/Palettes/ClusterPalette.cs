using System.CommandLine;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Palettes;

internal static class ClusterPalette
{
    public static Command Create(PaletteHost host) => new("cluster", "The members of the Akka.NET cluster.")
    {
        Show(host),
        Tail(host),
        Act(host, MemberAction.Leave, "Have a member drain, leave and exit.", "is leaving"),
        Act(host, MemberAction.Down, "Drop a member at once. If it is alive, it joins afresh.", "is down"),
        host.Once(new Command("down-unreachable", "Drop every member that cannot be reached."), async (_, farm, cancel) =>
        {
            IReadOnlyList<string> downed = (await farm.DownUnreachableAsync(cancel)).Members;
            Output.Result(downed is [] ? "No member is unreachable." : $"Down: {string.Join(", ", downed)}.");
        }),
    };

    /// <summary>A command that does something to the member that <c>-a</c> names.</summary>
    public static Command Act(PaletteHost host, MemberAction action, string description, string outcome)
    {
        Option<string?> address = PaletteHost.Address("The member, as `cluster show` lists it.", required: true);
        return host.Once(new Command(action.Word(), description) { address }, async (call, farm, cancel) =>
            Output.Result($"{(await farm.ActAsync(call.GetRequiredValue(address)!, action, cancel)).Members[0]} {outcome}."));
    }

    private static Command Show(PaletteHost host)
    {
        (Option<string?> address, Option<bool> json) = (PaletteHost.AnyMember(), CommonOptions.Json());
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

    private static Command Tail(PaletteHost host)
    {
        (Option<string?> address, Option<bool> json) = (PaletteHost.AnyMember(), CommonOptions.Json());
        return host.Following(new Command("tail", "Follow the changes of membership.") { address, json }, (call, farm, cancel) =>
            new LineFollower(call.GetValue(json), LineFollower.UsualBacklog, _ => true)
                .FollowAsync(after => farm.ClusterEventsAsync(call.GetValue(address), after, cancel), cancel));
    }
}
