using System.CommandLine;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class InfoCommand
{
    public static Command Create()
    {
        Argument<string> name = SetOptions.Set();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("info", "Describe a set: its grid, its cues and its credits.") { name, json };
        command.SetComputation(call =>
        {
            HrirSet set = SetOptions.Open(call.GetRequiredValue(name));
            HrirCues left = HrirCues.Of(HrirThinning.Closest(set, [Vec3.Toward(90, 0)]).Pairs, set.SampleRate)[0];
            double widest = Sphere.Rings(5).Min(direction => set.Pairs.Max(pair => pair.Direction.Dot(direction)));
            var info = new
            {
                Directions = set.DistinctDirections,
                set.Taps,
                set.SampleRate,
                set.Radius,
                LowestElevation = Math.Round(set.Pairs.Min(pair => pair.Direction.Elevation), 3),
                HighestElevation = Math.Round(set.Pairs.Max(pair => pair.Direction.Elevation), 3),
                WidestGap = Math.Round(double.RadiansToDegrees(Math.Acos(Math.Min(widest, 1))), 1),
                SeparateDelays = set.HasSeparateDelays,
                Itd = left.ItdMicroseconds,
                Ild = left.IldDecibels,
                set.Credits,
            };
            if (call.GetValue(json))
            {
                Output.Json(info);
                return;
            }

            Output.Table(
                ["directions", $"{info.Directions}, from {info.LowestElevation:0.#}° to {info.HighestElevation:0.#}° of elevation"],
                [
                    ["coverage", $"nowhere is over {info.WidestGap:0}° from a measurement"],
                    ["responses", $"{info.Taps} taps at {info.SampleRate} Hz{(info.SeparateDelays ? ", with separate delays" : "")}"],
                    ["radius", info.Radius is null ? "not stated" : $"{info.Radius} m"],
                    ["from the left", $"ITD {info.Itd:0} µs, ILD {info.Ild:0.0} dB"],
                    .. set.Credits.Select(credit => new[] { credit.Key, credit.Value.ReplaceLineEndings(" ") }),
                ]);
        });
        return command;
    }
}
