using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Jobs;

/// <summary>What a scene takes, estimated without rendering it.</summary>
/// <param name="Bytes">Of its files, if none is compressed.</param>
internal readonly record struct JobCost(double AudioSeconds, double PathSeconds, double CpuSeconds, long Bytes)
{
    /// <summary>What a recent core renders in a second, rounded down.</summary>
    public const double PathSecondsPerCore = 5000;

    private const double SetUpSeconds = 0.01;
    private const double TraceSeconds = 0.3;

    public static JobCost Of(Scene scene)
    {
        static double PathSecondsOf(Scene heard) =>
            RenderCost.Of(heard).Work * heard.Sources.Sum(source => Math.Max(Math.Min(source.End, heard.Duration) - source.Start, 0));
        static int FrameBytes(OutputFormat format) =>
            format.Channels * (format.Encoding switch { SampleEncoding.Pcm16 => 2, SampleEncoding.Pcm24 => 3, _ => 4 });

        BusLayout layout = BusLayout.Of(scene);
        double pathSeconds = layout.Receivers.Sum(PathSecondsOf);
        double setUp = SetUpSeconds + (scene.Room?.Tail is { IsTraced: true } ? TraceSeconds : 0);
        long bytes = scene.Frames * layout.Files.Sum(file => FrameBytes(scene.AllOutputs[file.Output].Format));
        return new JobCost(scene.Duration, pathSeconds, setUp + (pathSeconds / PathSecondsPerCore), bytes);
    }
}
