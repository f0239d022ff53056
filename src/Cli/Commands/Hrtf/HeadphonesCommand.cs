using System.CommandLine;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Heads;
using RenderFarm.Formats.Scenes;
using RenderFarm.Reports;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class HeadphonesCommand
{
    public static Command Create()
    {
        var response = new Argument<string>("RESPONSE")
        {
            Description = "An impulse response as WAV or SOFA, a table of hertz and decibels, or AutoEq's GraphicEQ or ParametricEQ text.",
        };
        Option<string> output = CommonOptions.Output("The stereo WAV file to write the filters to.");
        Option<int?> rate = SetOptions.Rate("The filters' sample rate. Default: 48000.");
        Option<string?> plot = CommonOptions.Plot("the response and its correction");
        var command = new Command("headphones", "Design the filters that undo a headphone's response, as `listener.headphones` does.")
        {
            response, output, rate, plot,
        };
        command.SetComputation(call =>
        {
            string name = call.GetRequiredValue(response);
            string path = OutputPaths.One(call.GetRequiredValue(output));
            int sampleRate = call.GetValue(rate) ?? 48000;
            using var files = new DiskSceneFiles(Environment.CurrentDirectory);
            Headphones headphones = ResponseReader.Read(files.ReadAllBytes(name), name);
            OutputPaths.RequireDifferent(path, name);
            if (call.GetValue(plot) is { } picture)
            {
                OutputPaths.WriteText(picture, ".svg", () => HrtfPlots.Equalization(headphones, Path.GetFileName(name)));
            }

            var filters = new AudioClip(headphones.Filters(sampleRate), sampleRate);
            Computation.Write(() => filters.Write(path));
            BandCurve[] corrections = headphones.Correction();
            Output.Result(
                $"{path}: corrects by {corrections.Min(ear => ear.Min):+0.0;-0.0} to {corrections.Max(ear => ear.Max):+0.0;-0.0} dB");
        });
        return command;
    }
}
