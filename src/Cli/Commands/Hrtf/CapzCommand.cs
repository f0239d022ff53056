using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Reports;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class CapzCommand
{
    public static Command Create()
    {
        Argument<string> name = SetOptions.Set();
        Option<int?> poles = CommonOptions.Whole("--poles", "P", 1, 64, "Poles, common to all directions. Default: 20.");
        Option<int?> zeros = CommonOptions.Whole("--zeros", "Q", 1, 256, "Zeros for each direction. Default: 40.");
        Option<int?> directions =
            CommonOptions.Whole("--directions", "N", 1, 360, "Take the poles from this many level directions. Default: all directions.");
        var keepDelay = new Option<bool>("--keep-delay") { Description = "Leave each response's delay in it, for the zeros to model." };
        Option<string?> plot = CommonOptions.Plot("the poles and zeros");
        Option<bool> json = CommonOptions.Json();
        var command = new Command("capz", "Fit common acoustical poles and zeros to a set, and give the error J.")
        {
            name, poles, zeros, directions, keepDelay, plot, json,
        };
        command.SetComputation(call =>
        {
            string set = call.GetRequiredValue(name);
            int p = call.GetValue(poles) ?? 20;
            int q = call.GetValue(zeros) ?? 40;
            var fit = CapzFit.Of(SetOptions.Open(set), p, q, call.GetValue(keepDelay), call.GetValue(directions));
            double radius = fit.Poles.Max(pole => pole.Magnitude);
            if (call.GetValue(plot) is { } path)
            {
                OutputPaths.WriteText(path, ".svg", () => HrtfPlots.PolesAndZeros(fit, Path.GetFileName(set)));
            }

            if (call.GetValue(json))
            {
                Output.Json(new
                {
                    P = p,
                    Q = q,
                    fit.Taps,
                    J = fit.ErrorDecibels,
                    Poles = fit.Poles.Select(pole => new[] { pole.Real, pole.Imaginary })
                });
            }
            else
            {
                Output.Result($"P = {p}, Q = {q} on {fit.Taps} taps: J = {fit.ErrorDecibels:0.0} dB, largest pole radius {radius:0.000}");
            }
        });
        return command;
    }
}
