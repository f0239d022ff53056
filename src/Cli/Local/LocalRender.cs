using System.Diagnostics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats.Audio;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Local;

internal static class LocalRender
{
    /// <summary>Renders a scene to a file, with a progress bar while it runs and the closing line when it is done.</summary>
    /// <param name="clock">Running since the scene was opened.</param>
    public static async Task ToFileAsync(
        Scene scene, string outputPath, double? segmentSeconds, int? threads, Stopwatch clock, CancellationToken cancellation)
    {
        OutputSummary summary = await ProgressBar.ShowAsync(Path.GetFileName(outputPath), progress =>
        {
            var options = new RenderOptions { Threads = threads, SegmentSeconds = segmentSeconds, Progress = progress };
            return Task.Run(() => LocalRenderer.RenderToFile(scene, outputPath, options, cancellation));
        });
        ResultLine.Print(outputPath, summary, clock.Elapsed);
    }
}
