using System.CommandLine;
using RenderFarm.Cli.Pipe;

namespace RenderFarm.Cli.Commands;

internal static class PipeCommand
{
    public static Command Create()
    {
        var command = new Command("pipe", "Render what is asked for on standard input, until that ends. The Python package runs this.");
        command.SetAction((_, cancellation) =>
        {
            using Stream input = System.Console.OpenStandardInput();
            using Stream output = System.Console.OpenStandardOutput();
            PipeServer.Run(input, output, cancellation);
            return Task.CompletedTask;
        });
        return command;
    }
}
