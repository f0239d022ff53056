using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Invocation;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandRunner
{
    /// <param name="helpFor">Takes the words that name a command, and gives the call that explains it.</param>
    public static async Task<int> RunAsync(Command root, string[] args, Func<string, string> helpFor)
    {
        // Without this, a file whose name starts with @ would be read as a list of arguments.
        ParseResult call = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Action is ParseErrorAction)
        {
            Array.ForEach(ErrorsOf(call), Output.Error);
            Output.Error($"See `{helpFor(PathOf(call.CommandResult))}`.");
            return ExitStatus.WrongInput;
        }

        using var stop = new Interruption();
        try
        {
            var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await call.InvokeAsync(configuration, stop.Token);
        }
        catch (InputException error)
        {
            Output.Error(error.Message);
            return ExitStatus.WrongInput;
        }
        catch (OperationCanceledException)
        {
            Output.Error("Stopped.");
            return ExitStatus.Failed;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Output.Error(error.Message);
            return ExitStatus.Failed;
        }
        catch (Exception error)
        {
            Output.Error($"This is a fault in RenderFarm; please report it with the lines below.\n{error}");
            return ExitStatus.Failed;
        }
    }

    private static string[] ErrorsOf(ParseResult call) =>
        call is { CommandResult.Command.Subcommands: { Count: > 0 } commands, UnmatchedTokens: [[not '-', ..] word, ..] }
            ? [PlainText.Line($"`{word}` is not a command here; {Spelling.Suggest(word, [.. commands.Select(command => command.Name)])}")]
            : [.. call.Errors.Select(error => error.Message.ReplaceLineEndings("\n").Replace("\n\t", " ", StringComparison.Ordinal))];

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}".TrimStart() : "";
}
