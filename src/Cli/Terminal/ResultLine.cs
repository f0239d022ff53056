using RenderFarm.Acoustics.Dsp;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Cli.Terminal;

internal static class ResultLine
{
    /// <summary>The line that ends a render, after any warning about its level.</summary>
    public static void Print(string path, OutputSummary summary, TimeSpan elapsed)
    {
        double seconds = (double)summary.Frames / summary.SampleRate;
        double peak = Decibels.FromAmplitude(summary.Peak);
        if (summary.Peak > 1)
        {
            Output.Warning(
                $"{path} peaks {peak:0.0#} dB over full scale, so it clips as PCM or on playback; "
                + $"lower the sources' `gain`, or set `output: {{normalize: -1}}`.");
        }
        else if (summary.Peak == 0)
        {
            Output.Warning(
                $"{path} is silent; check that the `duration` leaves time for each source to start and for its sound to arrive.");
        }

        double speed = seconds / elapsed.TotalSeconds;
        string level = summary.Peak == 0 ? "silent" : $"peak {peak:+0.0;-0.0;0.0} dBFS";
        Output.Result($"{path}: {seconds:0.00} s, {level}, {(speed < 10 ? $"{speed:0.0#}" : $"{speed:0}")} times real time");
    }
}
