using System.CommandLine;
using RenderFarm.Cli.Options;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class ConvertCommand
{
    public static Command Create()
    {
        Argument<string> name = SetOptions.Set();
        Option<string> output = SetOptions.SetOutput();
        var command = new Command("convert", "Write a set as SOFA or as a folder of WAV files.") { name, output };
        command.SetAction(call =>
            SetOptions.Write(SetOptions.Open(call.GetRequiredValue(name)), call.GetRequiredValue(output), call.GetRequiredValue(name)));
        return command;
    }
}
