using System.CommandLine;
using System.Diagnostics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Cli.Commands;

internal static class RenderCommand
{
    public static Command Create()
    {
        Argument<string[]> scenes = CommonOptions.Scenes();
        var output = new Option<string?>("--output", "-o")
        {
            Description = "The WAV file to write, or a folder for several scenes. Default: the scene's name, in the current folder.",
            HelpName = "OUT",
        };
        Option<double?> segment = CommonOptions.Segment();
        Option<int?> threads = CommonOptions.Threads();
        var command = new Command("render", "Render scenes to WAV files on this machine.") { scenes, output, segment, threads };
        command.SetAction((call, cancellation) =>
        {
            if ((call.GetValue(threads) ?? Environment.ProcessorCount) > 1)
            {
                _ = Task.Run(PrepareDefaultHead, cancellation);
            }

            string[] paths = SceneArguments.Expand(call.GetRequiredValue(scenes));
            string[] outputs = OutputPaths.For(call.GetRequiredValue(scenes), call.GetValue(output));
            return SceneArguments.ForEachAsync(paths, async i =>
            {
                var clock = Stopwatch.StartNew();
                using var file = new SceneFile(paths[i]);
                file.Files.RequireNotAnInput(outputs[i]);
                await LocalRender.ToFileAsync(file.Scene, outputs[i], call.GetValue(segment), call.GetValue(threads), clock, cancellation);
            });
        });
        return command;
    }

    /// <summary>Most scenes use the built-in head, and a spare core can have it ready by the time the first has been read.</summary>
    private static void PrepareDefaultHead() => new Head(HrirSets.Kemar, Equalize: true).ResponseTo(Vec3.Forward, Scene.UsualSampleRate);
}
