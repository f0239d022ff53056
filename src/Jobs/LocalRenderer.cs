using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Jobs;

/// <summary>
/// Renders a scene to WAV on this machine's threads, with the same bytes as the command line and a farm. A call blocks until
/// the render is over, and its memory does not grow with the scene's duration.
/// </summary>
public static class LocalRenderer
{
    /// <summary>The file appears only when it is whole, so a failure leaves an earlier one untouched.</summary>
    /// <exception cref="InputException">No file can be written at <paramref name="path"/>.</exception>
    public static OutputSummary RenderToFile(
        Scene scene, string path, RenderOptions? options = null, CancellationToken cancellation = default)
    {
        using var file = new PendingFile(path);
        OutputSummary summary = RenderToStream(scene, file.Stream, options, cancellation);
        file.Commit();
        return summary;
    }

    /// <param name="output">Empty, and open for reading, writing and seeking. It is left open.</param>
    public static OutputSummary RenderToStream(
        Scene scene, Stream output, RenderOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (output is not { CanRead: true, CanWrite: true, CanSeek: true, Length: 0 })
        {
            throw new ArgumentException("The stream must be empty, and open for reading, writing and seeking.", nameof(output));
        }

        JobPlan plan = JobPlanner.Plan(scene, options?.SegmentSeconds);
        int threads = options?.Threads ?? Environment.ProcessorCount;
        return LocalJob.Run(scene, plan, output, threads, options?.Progress, cancellation);
    }
}
