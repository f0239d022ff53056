using RenderFarm.Acoustics.Dsp;
using RenderFarm.Formats.Audio;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Terminal;

/// <summary>The lines that end a render, each after any warning about its file's level.</summary>
internal static class ResultLine
{
    /// <param name="path">The file, or the folder of the files.</param>
    /// <param name="files">With empty paths for a result that is one file.</param>
    public static void Print(string path, IReadOnlyList<RenderedFile> files, TimeSpan elapsed)
    {
        OutputSummary first = files[0].Summary;
        double seconds = (double)first.Frames / first.SampleRate;
        double speed = seconds / elapsed.TotalSeconds;
        string pace = $"{(speed < 10 ? $"{speed:0.0#}" : $"{speed:0}")} times real time";
        foreach ((string name, OutputSummary summary) in files)
        {
            string file = Path.Combine(path, name);
            Warn(file, summary);
            string normalized = summary.NormalizeGain is { } gain ? $", normalised by {gain:+0.00;-0.00;0.00} dB" : "";
            Output.Result($"{file}: {seconds:0.00} s, {Level(summary)}{(name == "" ? $", {pace}" : normalized)}");
        }

        if (files[0].Path != "")
        {
            Output.Result($"{files.Count} {(files.Count == 1 ? "file" : "files")}, {pace}");
        }

        foreach ((string source, double gain) in first.SourceGains ?? new Dictionary<string, double>())
        {
            Output.Result($"  gain of {source}: {gain:+0.00;-0.00;0.00} dB");
        }
    }

    /// <summary>The same for a program.</summary>
    public static object Describe(string scene, string path, IReadOnlyList<RenderedFile> files) => new
    {
        Scene = scene,
        Files = files.Select(file =>
        {
            Warn(Path.Combine(path, file.Path), file.Summary);
            (long frames, int channels, int sampleRate, double peak) = file.Summary;
            return new { Path = Path.Combine(path, file.Path), frames, channels, sampleRate, peak, file.Summary.NormalizeGain };
        }).ToArray(),
        SourceGains = files[0].Summary.SourceGains ?? new Dictionary<string, double>(),
    };

    private static string Level(OutputSummary summary) =>
        summary.Peak == 0 ? "silent" : $"peak {Decibels.FromAmplitude(summary.Peak):+0.0;-0.0;0.0} dBFS";

    private static void Warn(string path, OutputSummary summary)
    {
        if (summary.Peak > 1)
        {
            string remedy = summary.NormalizeGain is null
                ? "lower the sources' `gain`, or give the scene `normalize: -1`"
                : "normalise it to a lower level";
            double excess = Decibels.FromAmplitude(summary.Peak);
            Output.Warning($"{path} peaks {excess:0.0#} dB over full scale, so it clips as PCM or on playback; {remedy}.");
        }
        else if (summary.Peak == 0)
        {
            Output.Warning(
                $"{path} is silent; check that the `duration` leaves time for each source to start and for its sound to arrive.");
        }
    }
}
