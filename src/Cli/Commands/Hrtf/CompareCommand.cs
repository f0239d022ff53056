using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client.Contracts;
using RenderFarm.Reports.Heads;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class CompareCommand
{
    public static Command Create()
    {
        Argument<string> referenceName = SetOptions.Set("REFERENCE", "The truth");
        Argument<string> otherName = SetOptions.Set("SET", "The set to judge");
        var only = new Option<HrirInterpolation?>("--interpolation")
        {
            Description = "Judge this interpolator alone.",
            HelpName = "vbap|nearest|capr|magnitude",
        };
        var unaligned = new Option<bool>("--unaligned")
        {
            Description = "Also judge each interpolator with the delays left in the responses.",
        };
        Option<string?> plot = CommonOptions.Plot("the set over the reference, by --interpolation or else vbap,");
        Option<bool> json = CommonOptions.Json();
        var command = new Command(
            "compare", "Interpolate a set at the directions of another that it lacks, and give the spectral, ITD and ILD errors.")
        {
            referenceName, otherName, only, unaligned, plot, json,
        };
        command.SetComputation(call =>
        {
            HrirSet other = SetOptions.Open(call.GetRequiredValue(otherName));
            HrirSet reference = SetOptions.Open(call.GetRequiredValue(referenceName));
            if (call.GetValue(plot) is { } picture)
            {
                string Shown(Argument<string> name) => Path.GetFileName(Path.TrimEndingDirectorySeparator(call.GetRequiredValue(name)));
                OutputPaths.WriteText(picture, ".svg", () =>
                    ComparisonPlot.Svg(reference, Shown(referenceName), other, Shown(otherName), call.GetValue(only) ?? default));
            }

            HrirSet truth = HrirComparison.LeftOut(reference, other);
            bool[] alignments = call.GetValue(unaligned) ? [true, false] : [true];
            var rows = from aligned in alignments
                       from method in call.GetValue(only) is { } one ? [one] : Enum.GetValues<HrirInterpolation>()
                       let errors = HrirComparison.Of(truth, other, method, aligned)
                       select new
                       {
                           Interpolation = method.Word(),
                           Aligned = aligned,
                           Directions = truth.Pairs.Count,
                           Spectral = errors.SpectralDecibels,
                           Itd = errors.ItdMicroseconds,
                           Ild = errors.IldDecibels,
                       };
            if (call.GetValue(json))
            {
                Output.Json(rows);
                return;
            }

            Output.Table(
                ["INTERPOLATION", "ALIGNED", "DIRECTIONS", "SPECTRAL (dB)", "ITD (µs)", "ILD (dB)"],
                rows.Select(row => new[]
                {
                    row.Interpolation,
                    row.Aligned ? "yes" : "no",
                    $"{row.Directions}",
                    $"{row.Spectral:0.00}",
                    $"{row.Itd:0.0}",
                    $"{row.Ild:0.00}",
                }));
        });
        return command;
    }
}
