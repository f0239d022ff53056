using System.CommandLine;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Commands.Console;

internal static class HelpCommand
{
    public static Command Create(IReadOnlyList<Command> palettes)
    {
        var topic = new Argument<string[]>("TOPIC") { Description = "A palette, and perhaps one of its commands." };
        var help = new Command("help", "List the commands, or explain one.") { topic };
        help.SetAction(call => Show(palettes, string.Join(' ', call.GetValue(topic) ?? [])));
        return help;
    }

    private static void Show(IReadOnlyList<Command> palettes, string topic)
    {
        (string Name, Command Command)[] matches =
        [
            .. palettes.SelectMany(palette => palette.Subcommands.Select(command => (Name: $"{palette.Name} {command.Name}", command)))
                .Where(entry => topic is "" || $"{entry.Name} ".StartsWith($"{topic} ", StringComparison.Ordinal)),
        ];
        if (matches is [])
        {
            throw new InputException(
                $"There is no `{topic}`; the palettes are {string.Join(", ", palettes.Select(palette => palette.Name))}.");
        }

        Output.Table(
            ["COMMAND", "DOES"], matches.Select(entry => (string[])[Usage(entry.Name, entry.Command), entry.Command.Description!]));
        if (matches is [(var name, { Options.Count: > 0 } only)] && name == topic)
        {
            Output.Result("");
            Output.Table(
                ["OPTION", "MEANING"],
                only.Options.Select(option =>
                    (string[])[$"{string.Join(", ", option.Aliases.Append(option.Name))} {option.HelpName}", option.Description!]));
        }
    }

    /// <summary>Names only what the command cannot do without.</summary>
    private static string Usage(string name, Command command) => string.Join(' ', [
        name,
        .. command.Arguments.Select(argument => argument.Name),
        .. command.Options.Where(option => option.Required).Select(option => $"{option.Aliases.First()} {option.HelpName}")]);
}
