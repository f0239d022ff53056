using System.CommandLine;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Reports.Heads;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class PlotCommand
{
    public static Command Create()
    {
        Argument<string> name = SetOptions.Set();
        Option<string> output = CommonOptions.Output("The SVG file to write.");
        Option<double?> elevation = CommonOptions.Number("--elevation", "DEGREES", -90, 90, "The ring to draw. Default: 0.");
        var command = new Command("plot", "Draw both ears' responses over azimuth and in the median plane, and the set's ITD and ILD.")
        {
            name, output, elevation,
        };
        command.SetComputation(call =>
        {
            string set = call.GetRequiredValue(name);
            string path = call.GetRequiredValue(output);
            OutputPaths.WriteText(
                path, ".svg", () => SetPlot.Svg(SetOptions.Open(set), Path.GetFileName(set), call.GetValue(elevation) ?? 0));
            Output.Result(path);
        });
        return command;
    }
}
