using System.CommandLine;
using System.Diagnostics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Commands;

internal static class IrCommand
{
    public static Command Create()
    {
        Argument<string> scene = CommonOptions.Scene();
        Option<string?> heardAt = CommonOptions.For();
        Option<string?> source = CommonOptions.Source();
        Option<double?> time = CommonOptions.Time();
        Option<string> output = CommonOptions.Output("The WAV file to write.");
        var command = new Command("ir", "Write the impulse response from a source to the listener, with both held still at one instant.")
        {
            scene, heardAt, source, time, output,
        };
        command.SetAction(async (call, cancellation) =>
        {
            var clock = Stopwatch.StartNew();
            string path = OutputPaths.One(call.GetRequiredValue(output));
            using var file = new SceneFile(call.GetRequiredValue(scene));
            file.Files.RequireNotAnInput(path);
            Scene heard = file.HeardAt(call.GetValue(heardAt));
            Scene response = ImpulseResponse.SceneFor(heard, file.Source(heard, call.GetValue(source)), file.Time(call.GetValue(time)));
            IReadOnlyList<RenderedFile> files =
                await LocalRender.RunAsync(response, path, progress => new RenderOptions { Progress = progress }, cancellation);
            ResultLine.Print(path, files, clock.Elapsed);
        });
        return command;
    }
}
