using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class MeasureCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("FOLDER")
        {
            Description = "One stereo recording or analyser table for each direction, named as az30_el-10.",
        };
        Option<string> output = SetOptions.SetOutput();
        var excitation = new Option<string?>("--excitation")
        {
            Description = "The file that was played. Leave it out for analyser tables.",
            HelpName = "WAV",
        };
        var loudspeaker = new Option<string?>("--loudspeaker")
        {
            Description = "The excitation recorded with a microphone in place of the head, or a table of hertz and decibels.",
            HelpName = "FILE",
        };
        Option<double?> window = CommonOptions.Number(
            "--window", "MS", 1, 15, "How long to keep after the direct sound: until the first reflection. Default: 5.");
        Option<double?> radius =
            CommonOptions.Number("--radius", "METRES", 0.2, 20, "The loudspeaker's distance, to be stated in the set.");
        Option<int?> rate = SetOptions.Rate("The sample rate of a set made from tables. Default: 48000.");
        var mirror = new Option<bool>("--mirror") { Description = "Add each direction's mirror image, for a head measured on one side." };
        var command = new Command("measure", "Make a set from recordings at the two ears, or from analyser tables.")
        {
            folder, output, excitation, loudspeaker, window, radius, rate, mirror,
        };
        command.SetAction((call, cancellation) =>
        {
            string path = SetOptions.Destination(call.GetRequiredValue(output), call.GetRequiredValue(folder));
            var setup = new MeasurementSetup(
                call.GetValue(excitation), call.GetValue(loudspeaker),
                (call.GetValue(window) ?? 5) / 1000, call.GetValue(rate) ?? 48000, call.GetValue(mirror));
            HrirSet set = MeasurementFolder.Read(call.GetRequiredValue(folder), setup, cancellation);
            if (setup.Loudspeaker is null)
            {
                Output.Warning("without --loudspeaker its colour stays in the set; render with `equalize: diffuse` to take it out.");
            }

            if (set.IsOneSided)
            {
                Output.Warning("all directions are on one side; --mirror supplies the other.");
            }

            SetOptions.Write(new HrirSet(set.SampleRate, set.Pairs, call.GetValue(radius)), path);
            return Task.CompletedTask;
        });
        return command;
    }
}
