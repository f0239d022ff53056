using System.CommandLine;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Palettes;

internal static class MemberControl
{
    /// <summary>A command that does something to the member that <c>-a</c> names.</summary>
    public static Command ForAction(PaletteHost host, MemberAction action, string description, string outcome)
    {
        Option<string?> address = PaletteHost.Address("The member, as `cluster show` lists it.", required: true);
        return host.Once(new Command(action.Word(), description) { address }, async (call, farm, cancel) =>
        {
            MemberList affected = await farm.ActAsync(call.GetRequiredValue(address)!, action, cancel);
            Output.Result($"{affected.Members[0]} {outcome}.");
        });
    }
}
