using System.CommandLine;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Client;

namespace RenderFarm.Cli.Palettes;

/// <summary>Connects the palettes' commands to a farm.</summary>
/// <param name="session">The call that started the prompt, which names the farm; null if each command's own call does.</param>
internal sealed class PaletteHost(ClientOptions options, ParseResult? session)
{
    public static Option<string?> Address(string description, bool required = false) =>
        new("--address", "-a") { Description = description, HelpName = Completions.MemberKind, Required = required };

    public static Option<string?> AnyMember() => Address("The member to ask. Default: the coordinator at --farm.");

    public Command Once(Command command, Func<ParseResult, FarmClient, CancellationToken, Task> action)
    {
        command.SetAction((call, cancel) => options.RunAsync(session ?? call, waitsForever: false, async farm =>
        {
            await action(call, farm, cancel);
            return ExitStatus.Done;
        }));
        return command;
    }

    /// <summary>For a command that follows something through any outage until Ctrl+C.</summary>
    public Command Following(
        Command command, Func<ParseResult, FarmClient, CancellationToken, Task<int>> action, int statusIfStopped = ExitStatus.Done)
    {
        command.SetAction(async (call, cancel) =>
        {
            try
            {
                return await options.RunAsync(session ?? call, waitsForever: true, farm => action(call, farm, cancel));
            }
            catch (OperationCanceledException) when (cancel.IsCancellationRequested)
            {
                return statusIfStopped;
            }
        });
        return command;
    }

    public Task<T> InSessionAsync<T>(Func<FarmClient, Task<T>> action) => options.RunAsync(session!, waitsForever: false, action);
}
