using System.Diagnostics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Audio;
using RenderFarm.Shared.Jobs;

namespace RenderFarm.Cli.Local;

internal static class LocalRender
{
    /// <summary>Renders a scene to a file, with a progress bar while it runs and the closing line when it is done.</summary>
    /// <param name="clock">Running since the scene was opened.</param>
    public static async Task ToFileAsync(
        Scene scene, string outputPath, double? segmentSeconds, int? threads, Stopwatch clock, CancellationToken cancellation)
    {
        JobPlan plan = JobPlanner.Plan(scene, segmentSeconds);
        using var file = new PendingFile(outputPath);
        OutputSummary summary = await ProgressBar.ShowAsync(
            Path.GetFileName(outputPath), progress =>
                Task.Run(() => LocalJob.Run(scene, plan, file.Stream, threads ?? Environment.ProcessorCount, progress, cancellation)));
        file.Commit();
        ResultLine.Print(outputPath, summary, clock.Elapsed);
    }
}
