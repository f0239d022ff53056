using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;

namespace RenderFarm.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandRunner
{
    /// <summary>How long a command has to wind down after Ctrl+C or SIGTERM has cancelled its token.</summary>
    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(60);

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        // Without this, a file whose name starts with @ would be read as a list of arguments.
        ParseResult call = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Action is ParseErrorAction)
        {
            foreach (ParseError error in call.Errors)
            {
                Output.Error(error.Message);
            }

            Command command = call.CommandResult.Command;
            Output.Error($"See `renderfarm {(command == root ? "" : command.Name + " ")}--help`.");
            return ExitStatus.WrongInput;
        }

        try
        {
            return await call.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = StopGrace,
            });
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
}
