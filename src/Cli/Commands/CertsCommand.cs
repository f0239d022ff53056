using System.CommandLine;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Shared.Security;

namespace RenderFarm.Cli.Commands;

internal static class CertsCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "Holds the CA, which is made if it is not there." };
        var hosts = new Option<string[]>("--host")
        {
            Description = "A name or address by which clients reach a coordinator; repeat it for several. Loopback is always included.",
            HelpName = "HOST",
        };
        var name = new Option<string>("--name")
        {
            Description = "The subfolder for this certificate.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "member",
        };
        var command =
            new Command("certs", "Make a private CA and a certificate for the farm's members, for --tls.") { folder, hosts, name };
        command.SetAction(call => Issue(call.GetRequiredValue(folder), call.GetRequiredValue(name), call.GetValue(hosts) ?? []));
        return command;
    }

    private static void Issue(string folder, string name, string[] hosts)
    {
        if (folder is "" || name is "" || name != Path.GetFileName(name))
        {
            throw new InputException("Give a folder for the CA, and for --name a plain name with no slash.");
        }

        string member = Path.Combine(folder, name);
        DateTimeOffset expiry = CertificateIssuer.Issue(folder, member, hosts);
        Output.Result($"Coordinators and nodes: --tls {member} (valid until {expiry:yyyy-MM-dd})");
        Output.Result($"Clients: --ca {Path.Combine(folder, MemberCertificates.AuthorityFile)}");
        Output.Result($"Keep {Path.Combine(folder, CertificateIssuer.AuthorityKeyFile)} off the farm: whoever has it can add members.");
    }
}
