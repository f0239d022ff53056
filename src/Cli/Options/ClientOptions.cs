using System.CommandLine;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Shared.Security;

namespace RenderFarm.Cli.Options;

/// <summary>What all commands that talk to a farm have in common: their options, their retries and their errors.</summary>
internal sealed class ClientOptions
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(30);

    private readonly Setting _farm = new(
        "--farm", "URL", "The coordinator, or several with commas between. Default: http://127.0.0.1:7400.", "RENDERFARM_URL");
    private readonly Setting _token = new("--token", "TOKEN", "The farm's API token, if it has one.");
    private readonly Setting _authority = new("--ca", "FILE", "The farm's ca.crt, if it serves HTTPS with a private CA.");

    public static Argument<string> Job() => new("JOB") { Description = "A job's id, as `submit` printed it." };

    /// <param name="recursive">Whether its subcommands take them too.</param>
    public void AddTo(Command command, bool recursive = false)
    {
        foreach (Option option in (Option[])[_farm, _token, _authority])
        {
            option.Recursive = recursive;
            command.Add(option);
        }
    }

    /// <param name="waitsForever">Whether the action is one that rides out an outage of any length.</param>
    public async Task<T> RunAsync<T>(ParseResult call, bool waitsForever, Func<FarmClient, Task<T>> action)
    {
        using var connection = new FarmConnection(
            _farm.Read(call, Values.Urls, [new Uri($"http://127.0.0.1:{ServerOptions.DefaultHttpPort}")]),
            _token.Read<string?>(call, Values.Token, null),
            _authority.Read<PrivateAuthority?>(call, PrivateAuthority.Load, null)?.TrustNamedHost,
            outage => KeepTrying(outage, waitsForever));
        try
        {
            return await action(new FarmClient(connection));
        }
        catch (FarmRefusalException refusal) when ((int)refusal.Status is >= 400 and < 500 && refusal.Code != ProblemCodes.MemberSilent)
        {
            throw new InputException(refusal.Message, refusal);
        }
        catch (FarmUnreachableException error) when (error.InnerException is FarmRefusalException { Code: ProblemCodes.Unavailable })
        {
            throw new IOException($"The farm cannot do this now. {error.Message} Try again when that is mended.", error);
        }
        catch (FarmUnreachableException error)
        {
            throw new IOException(
                $"Cannot reach the farm at {error.Message} Check that `renderfarm coordinator` runs, and that --farm is its --http "
                + "address, with https:// if it has --tls.", error);
        }
    }

    /// <summary>An address that has never answered is more likely wrong than down, so that fails at once.</summary>
    private static bool KeepTrying(Outage outage, bool waitsForever)
    {
        if (outage is { EverAnswered: true, Attempts: 3 })
        {
            Output.Warning($"waiting for the farm at {outage.Cause}");
        }

        return outage.EverAnswered && (waitsForever || outage.Lasted < MaxWait);
    }
}

internal static class ClientCommands
{
    /// <summary>Makes a command a client of a farm.</summary>
    public static Command WithFarm(
        this Command command,
        Func<ParseResult, FarmClient, CancellationToken, Task<int>> action,
        Func<ParseResult, bool>? waitsForever = null)
    {
        var options = new ClientOptions();
        options.AddTo(command);
        command.SetAction((call, cancel) => options.RunAsync(call, waitsForever?.Invoke(call) == true, farm => action(call, farm, cancel)));
        return command;
    }
}
