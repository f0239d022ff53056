using System.CommandLine;
using System.Diagnostics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;

namespace RenderFarm.Cli.Commands;

internal static class IrCommand
{
    public static Command Create()
    {
        Argument<string> scene = CommonOptions.Scene();
        Option<string?> source = CommonOptions.Source();
        Option<double?> time = CommonOptions.Time();
        Option<string> output = CommonOptions.Output("The WAV file to write.");
        var command = new Command("ir", "Write the impulse response from a source to the listener, with both held still at one instant.")
        {
            scene, source, time, output,
        };
        command.SetAction(async (call, cancellation) =>
        {
            var clock = Stopwatch.StartNew();
            string path = OutputPaths.One(call.GetRequiredValue(output));
            using var file = new SceneFile(call.GetRequiredValue(scene));
            file.Files.RequireNotAnInput(path);
            Scene response = ImpulseResponse.SceneFor(file.Scene, file.Source(call.GetValue(source)), file.Time(call.GetValue(time)));
            await LocalRender.ToFileAsync(response, path, segmentSeconds: null, threads: null, clock, cancellation);
        });
        return command;
    }
}
