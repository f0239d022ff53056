using System.CommandLine;
using System.Net;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Shared.Api;
using RenderFarm.Shared.Security;

namespace RenderFarm.Cli.Farm.Options;

/// <summary>What all commands that talk to a farm have in common: their options, their patience and their errors.</summary>
internal static class ClientOptions
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static Argument<string> Job() => new("JOB") { Description = "A job's id, as `submit` printed it." };

    /// <param name="waitsForever">Whether the call is one that rides out an outage of any length.</param>
    public static Command WithFarm(
        this Command command,
        Func<ParseResult, FarmClient, CancellationToken, Task<int>> action,
        Func<ParseResult, bool>? waitsForever = null)
    {
        var farm = new Setting(
            "--farm", "URL", "The coordinator, or several with commas between. Default: http://127.0.0.1:7400.", "RENDERFARM_URL");
        var token = new Setting("--token", "TOKEN", "The farm's API token, if it has one.");
        var authority = new Setting("--ca", "FILE", "The farm's ca.crt, if it serves HTTPS with a private CA.");
        command.Add(farm);
        command.Add(token);
        command.Add(authority);
        command.SetAction(async (call, cancel) =>
        {
            using var connection = new FarmConnection(
                farm.Read(call, Values.Urls, [new Uri($"http://127.0.0.1:{CoordinatorCommand.DefaultHttpPort}")]),
                token.Read<string?>(call, Values.Token, null),
                authority.Read<PrivateAuthority?>(call, PrivateAuthority.Load, null)?.TrustNamedHost,
                outage => KeepTrying(outage, waitsForever?.Invoke(call) == true));
            try
            {
                return await action(call, new FarmClient(connection), cancel);
            }
            catch (FarmRefusalException refusal)
                when (refusal.Status is >= HttpStatusCode.BadRequest and < HttpStatusCode.InternalServerError)
            {
                throw new InputException(refusal.Message, refusal);
            }
            catch (FarmUnreachableException error)
            {
                throw new IOException(
                    $"Cannot reach the farm at {error.Message} Check that `renderfarm coordinator` runs, and that --farm is its --http "
                    + "address, with https:// if it has --tls.", error);
            }
        });
        return command;
    }

    /// <summary>An address that has never answered is more likely wrong than down, so that fails at once.</summary>
    private static bool KeepTrying(Outage outage, bool waitsForever)
    {
        if (outage is { EverAnswered: true, Attempts: 3 })
        {
            Output.Warning($"waiting for the farm at {outage.Cause}");
        }

        return outage.EverAnswered && (waitsForever || outage.Lasted < Patience);
    }
}
