using System.CommandLine;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Cli.Commands.Hrtf;

internal static class SweepCommand
{
    public static Command Create()
    {
        Option<string> output = CommonOptions.Output("The WAV file to write.");
        var mls = new Option<bool>("--mls") { Description = "A maximum-length sequence in place of the exponential sweep." };
        Option<double?> seconds = CommonOptions.Number("--seconds", "SECONDS", 0.1, 30, "About how long it sounds. Default: 3.");
        Option<int?> rate = SetOptions.Rate("The sample rate. Default: 48000.");
        var command = new Command("sweep", "Write the signal to play when measuring a head.") { output, mls, seconds, rate };
        command.SetComputation(call =>
        {
            string path = OutputPaths.One(call.GetRequiredValue(output));
            int sampleRate = call.GetValue(rate) ?? 48000;
            double length = call.GetValue(seconds) ?? 3;
            float[] samples = call.GetValue(mls) ? Excitation.Mls(sampleRate, length) : Excitation.Sweep(sampleRate, length);
            Computation.Write(() => new AudioClip([samples], sampleRate).Write(path));
            Output.Result($"{path}: {(double)samples.Length / sampleRate:0.00} s at {sampleRate} Hz");
        });
        return command;
    }
}
