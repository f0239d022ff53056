using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Jobs;

/// <summary>
/// Renders a scene on this machine's threads, with the same bytes as the command line and a farm. A call blocks until
/// the render is over, and its memory does not grow with the scene's duration.
/// </summary>
public static class LocalRenderer
{
    /// <summary>
    /// Writes a scene's only output: as FLAC if the name ends with .flac, and else as WAV. The file appears only when it is whole, so a
    /// failure leaves an earlier one untouched.
    /// </summary>
    /// <exception cref="InputException">No file can be written at <paramref name="path"/>, or a level cannot be met.</exception>
    public static OutputSummary RenderToFile(
        Scene scene, string path, RenderOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        FileFormat format = Path.GetExtension(path).Equals(".flac", StringComparison.OrdinalIgnoreCase) ? FileFormat.Flac : FileFormat.Wav;
        using var file = new PendingFile(path);
        OutputSummary summary = RenderToStream(StoredAs(scene, format), file.Stream, options, cancellation);
        file.Commit();
        return summary;
    }

    /// <summary>Writes a scene's only output, in its own file format.</summary>
    /// <param name="output">Empty, and open for reading, writing and seeking. It is left open.</param>
    public static OutputSummary RenderToStream(
        Scene scene, Stream output, RenderOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (output is not { CanRead: true, CanWrite: true, CanSeek: true, Length: 0 })
        {
            throw new ArgumentException("The stream must be empty, and open for reading, writing and seeking.", nameof(output));
        }

        return scene.HasNamedOutputs
            ? throw new ArgumentException("The scene has named outputs; use RenderToFolder.", nameof(scene))
            : Run(scene, JobDestination.Of(output), options, cancellation)[0].Summary;
    }

    /// <summary>Writes all of a scene's named outputs. The files appear only when all are whole.</summary>
    /// <exception cref="InputException">No folder can be written at <paramref name="path"/>, or a level cannot be met.</exception>
    public static IReadOnlyList<RenderedFile> RenderToFolder(
        Scene scene, string path, RenderOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (!scene.HasNamedOutputs)
        {
            throw new ArgumentException("The scene has no named outputs; use RenderToFile.", nameof(scene));
        }

        using var folder = new PendingFolder(path);
        IReadOnlyList<RenderedFile> files = Run(scene, new JobDestination(folder.Create), options, cancellation);
        folder.Commit();
        return files;
    }

    /// <summary>The scene with a gain in place of each source's level. Finding them takes a render of those sources.</summary>
    /// <exception cref="InputException">A level cannot be met.</exception>
    public static Scene WithLevelsMet(Scene scene, CancellationToken cancellation = default)
    {
        if (scene.Sources.FirstOrDefault(source => source.Level is not null) is not { } any)
        {
            return scene;
        }

        // Levels are measured whatever is written, so the least is: one frame of one source.
        SceneOutput first = scene.AllOutputs[0];
        OutputFormat plain = first.Format with { NormalizePeak = null, NormalizeLoudness = null, FileFormat = FileFormat.Wav };
        Scene measured =
            scene with { Outputs = [new("", plain) { Listener = first.Listener, Sources = [any.Name] }], NormalizePeak = null };
        using var unused = new MemoryStream();
        var oneFrame = new RenderOptions { ToSeconds = 1.0 / scene.SampleRate };
        IReadOnlyDictionary<string, double> gains = RenderToStream(measured, unused, oneFrame, cancellation).SourceGains!;
        Source Met(Source source) => source.Level is null ? source : source with { Level = null, Gain = gains[source.Name] };
        return scene with { Sources = [.. scene.Sources.Select(Met)] };
    }

    private static Scene StoredAs(Scene scene, FileFormat format) => scene.AllOutputs[0].Format.FileFormat == format ? scene : scene with
    {
        Output = scene.Output with { FileFormat = format },
        Outputs = [.. scene.Outputs.Select(output => output with { Format = output.Format with { FileFormat = format } })],
    };

    private static IReadOnlyList<RenderedFile> Run(
        Scene scene, JobDestination destination, RenderOptions? options, CancellationToken cancellation)
    {
        FrameRange? stretch = StretchOf(scene, options);
        JobPlan plan = JobPlanner.Plan(scene, options?.SegmentSeconds, stretch);
        int threads = options?.Threads ?? Environment.ProcessorCount;
        return LocalJob.Run(scene, plan, destination with { Stretch = stretch }, threads, options?.Progress, cancellation);
    }

    private static FrameRange? StretchOf(Scene scene, RenderOptions? options)
    {
        if ((options?.FromSeconds ?? options?.ToSeconds) is null)
        {
            return null;
        }

        double first = Math.Round((options!.FromSeconds ?? 0) * scene.SampleRate);
        double end = options.ToSeconds is { } seconds ? Math.Round(seconds * scene.SampleRate) : scene.Frames;
        return first >= 0 && first < end && end <= scene.Frames
            ? new FrameRange((long)first, (long)end)
            : throw new ArgumentOutOfRangeException(
                nameof(options), $"The stretch must hold some of the scene's {scene.Duration} s, and no more.");
    }
}
