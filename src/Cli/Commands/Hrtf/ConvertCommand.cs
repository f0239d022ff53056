using System.CommandLine;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class ConvertCommand
{
    public static Command Create()
    {
        Argument<string> name = SetOptions.Set();
        Option<string> output = SetOptions.SetOutput();
        var command = new Command("convert", "Write a set as SOFA or as a folder of WAV files.") { name, output };
        command.SetComputation(call =>
        {
            string from = call.GetRequiredValue(name);
            string path = SetOptions.Destination(call.GetRequiredValue(output), from);
            SetOptions.Write(SetOptions.Open(from), path);
        });
        return command;
    }
}
