using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Runtime.InteropServices;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;

namespace RenderFarm.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class CommandRunner
{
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

            Output.Error($"See `{NameOf(call.CommandResult)} --help`.");
            return ExitStatus.WrongInput;
        }

        // The first signal asks the command to stop cleanly; a second is left to end the process.
        using var stop = new CancellationTokenSource();
        void OnSignal(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            _ = stop.CancelAsync();
        }

        using PosixSignalRegistration interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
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

    private static string NameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{NameOf(parent)} {command.Command.Name}" : "renderfarm";
}
