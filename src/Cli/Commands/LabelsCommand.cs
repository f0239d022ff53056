using System.CommandLine;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Cli.Commands;

internal static class LabelsCommand
{
    public static Command Create()
    {
        Argument<string> scene = CommonOptions.Scene();
        Option<double?> rate = CommonOptions.Number("--rate", "HZ", 0.001, 10_000, "Rows a second for each source. Default: 10.");
        Option<bool> json = CommonOptions.Json();
        var command = new Command("labels", "Print, as CSV, whether each source sounds and where the listener hears it, over time.")
        {
            scene, rate, json,
        };
        command.SetAction(async (call, cancellation) =>
        {
            using var file = new SceneFile(call.GetRequiredValue(scene));
            IEnumerable<Label> labels = Labels.Of(file.Scene, call.GetValue(rate) ?? 10).Select(label =>
                cancellation.IsCancellationRequested ? throw new OperationCanceledException(cancellation) : label);
            if (call.GetValue(json))
            {
                Output.Json(labels);
                return;
            }

            await using var csv = new StreamWriter(System.Console.OpenStandardOutput()) { NewLine = "\n" };
            csv.WriteLine("time,source,active,azimuth,elevation,distance,visible");
            foreach (Label label in labels)
            {
                csv.WriteLine(
                    $"{label.Time:0.######},{CsvText.Cell(label.Source)},{(label.Active ? 1 : 0)},{label.Azimuth:0.###;-0.###;0},"
                    + $"{label.Elevation:0.###;-0.###;0},{label.Distance:0.####},{(label.Visible ? 1 : 0)}");
            }
        });
        return command;
    }
}
