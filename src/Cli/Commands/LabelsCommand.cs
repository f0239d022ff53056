using System.CommandLine;
using System.Text.Json.Serialization;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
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
        Option<string?> heardAt = CommonOptions.For();
        Option<double?> rate = CommonOptions.Number("--rate", "HZ", 0.001, 10_000, "Rows a second for each source. Default: 10.");
        Option<bool> json = CommonOptions.Json();
        var command = new Command("labels", "Print, as CSV, whether each source sounds and where the listener hears it, over time.")
        {
            scene, heardAt, rate, json,
        };
        command.SetAction(async (call, cancellation) =>
        {
            using var file = new SceneFile(call.GetRequiredValue(scene));
            Scene heard = file.HeardAt(call.GetValue(heardAt));
            double ticks = call.GetValue(rate) ?? LabelTable.UsualRate;
            T UnlessStopped<T>(T row) => cancellation.IsCancellationRequested ? throw new OperationCanceledException(cancellation) : row;
            if (call.GetValue(json))
            {
                Output.Json(Labels.Of(heard, ticks).Select(Row.Of).Select(UnlessStopped));
                return;
            }

            await using var csv = new StreamWriter(System.Console.OpenStandardOutput()) { NewLine = "\n" };
            foreach (string line in LabelTable.Csv(heard, ticks).Select(UnlessStopped))
            {
                csv.WriteLine(line);
            }
        });
        return command;
    }

    /// <summary>A diffuse source has no place, so its angles and distance are left empty.</summary>
    private sealed record Row(
        double Time, string Source, bool Active, double? Azimuth, double? Elevation, double? Distance, bool Visible,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Class)
    {
        public static Row Of(Label label) => label.IsDiffuse
            ? new(label.Time, label.Source, label.Active, null, null, null, label.Visible, label.Class)
            : new(label.Time, label.Source, label.Active, label.Azimuth, label.Elevation, label.Distance, label.Visible, label.Class);
    }
}
