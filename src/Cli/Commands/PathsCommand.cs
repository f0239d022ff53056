using System.CommandLine;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;

namespace RenderFarm.Cli.Commands;

internal static class PathsCommand
{
    /// <summary>JSON has no minus infinity, which a band that a wall absorbs wholly would need.</summary>
    private const double MinDecibels = -300;

    public static Command Create()
    {
        Argument<string> scene = CommonOptions.Scene();
        Option<string?> heardAt = CommonOptions.For();
        Option<string?> source = CommonOptions.Source();
        Option<double?> time = CommonOptions.Time();
        Option<bool> json = CommonOptions.Json();
        var command =
            new Command("paths", "List the direct path and every reflection of a source, as the listener hears them at one instant.")
        {
            scene, heardAt, source, time, json,
        };
        command.SetComputation(call =>
        {
            using var file = new SceneFile(call.GetRequiredValue(scene));
            Scene heard = file.HeardAt(call.GetValue(heardAt));
            IReadOnlyList<HeardPath> paths = new PathTable(heard)
                .At(file.Source(heard, call.GetValue(source)), file.Time(call.GetValue(time)));
            if (call.GetValue(json))
            {
                Output.Json(paths.Select(Describe));
                return;
            }

            Output.Table(
                ["ORDER", "DISTANCE (m)", "DELAY (ms)", "AZIMUTH", "ELEVATION", "GAIN (dB)", "IMAGE", "SURFACES"],
                paths.Select(path => new[]
                {
                    $"{path.Surfaces.Count}", $"{path.Distance:0.000}",
                    $"{path.Delay * 1000:0.00}", $"{path.Direction.Azimuth:0.0;-0.0;0.0}",
                    $"{path.Direction.Elevation:0.0;-0.0;0.0}", $"{Level(path, 1000):0.0;-0.0;0.0}", $"{path.Position}",
                    path.Bends switch { 0 => string.Join(", ", path.Surfaces), 1 => "(round an edge)", _ => $"(round {path.Bends} edges)" },
                }));
        });
        return command;
    }

    private static double Level(HeardPath path, double frequency) => Math.Max(Decibels.FromAmplitude(path.Gain(frequency)), MinDecibels);

    private static object Describe(HeardPath path) => new
    {
        Order = path.Surfaces.Count,
        Position = new[] { path.Position.X, path.Position.Y, path.Position.Z },
        path.Distance,
        path.Delay,
        path.Direction.Azimuth,
        path.Direction.Elevation,
        path.Surfaces,
        path.Bends,
        Gain = Level(path, 1000),
        BandGains = BandCurve.OctaveBands.Select(frequency => Level(path, frequency)),
    };
}
