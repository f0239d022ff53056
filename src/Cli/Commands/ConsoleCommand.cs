using System.CommandLine;
using System.CommandLine.Parsing;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Palettes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Commands;

/// <summary>The operator's console: <c>PALETTE COMMAND [-x value]</c>, once, from a script or at a prompt.</summary>
internal static class ConsoleCommand
{
    public static Command Create()
    {
        var options = new ClientOptions();
        var console = new Command("console", "Operate a farm: give a palette's command, or none for a prompt.");
        options.AddTo(console, recursive: true);
        AddPalettes(console, new PaletteHost(options, session: null));
        console.SetAction((call, stop) => RunAsync(new PaletteHost(options, call), stop));
        return console;
    }

    private static void AddPalettes(Command parent, PaletteHost host)
    {
        Command[] palettes =
        [
            Console.ClusterCommand.Create(host), Console.ActorCommand.Create(host), Console.LogCommand.Create(host),
            Console.JobCommand.Create(host), Console.NodeCommand.Create(host), Console.FarmCommand.Create(host),
        ];
        Array.ForEach(palettes, parent.Add);
        parent.Add(Console.HelpCommand.Create(palettes));
    }

    private static async Task<int> RunAsync(PaletteHost host, CancellationToken stop)
    {
        var root = new Command("console");
        AddPalettes(root, host);

        // A wrong address or token is found now, and not at each command. This call is answered even if no one is in charge.
        LogPage greeting = await host.InSessionAsync(farm => farm.LogAsync(member: null, after: null, stop));
        if (!Screen.IsInteractive)
        {
            return await RunScriptAsync(root, stop);
        }

        Output.Result($"Connected to {greeting.Member}. Try `help`, Tab and `exit`.");
        await using var prompt = new ConsolePrompt(new Completions(root, host));
        while (await prompt.ReadAsync().WaitAsync(stop) is { } line && !IsExit(line))
        {
            await RunLineAsync(root, line);
        }

        return ExitStatus.Done;
    }

    /// <summary>Stops at the first command that fails.</summary>
    private static async Task<int> RunScriptAsync(Command root, CancellationToken stop)
    {
        while (await Task.Run(System.Console.In.ReadLine, stop).WaitAsync(stop) is { } line && !IsExit(line))
        {
            int status = await RunLineAsync(root, line);
            if (status != ExitStatus.Done)
            {
                return status;
            }
        }

        return ExitStatus.Done;
    }

    private static bool IsExit(string line) => line.Trim() is "exit" or "quit";

    private static Task<int> RunLineAsync(Command root, string line) => line.Trim() is "" or ['#', ..]
        ? Task.FromResult(ExitStatus.Done)
        : CommandRunner.RunAsync(root, [.. CommandLineParser.SplitCommandLine(line)], path => $"help {path}".Trim());
}
