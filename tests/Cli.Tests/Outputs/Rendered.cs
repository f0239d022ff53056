using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests.Outputs;

/// <summary>All of a scene's files, rendered in memory as a job.</summary>
internal sealed class Rendered
{
    private readonly Dictionary<string, MemoryStream> _streams = [];
    private readonly IReadOnlyList<RenderedFile> _files;

    public Rendered(Scene scene, double? segmentSeconds = null, int threads = 2)
    {
        var destination = new JobDestination(path => _streams[path] = new MemoryStream());
        _files =
            LocalJob.Run(scene, JobPlanner.Plan(scene, segmentSeconds), destination, threads, null, TestContext.Current.CancellationToken);
    }

    public Dictionary<string, byte[]> Bytes => _streams.ToDictionary(file => file.Key, file => file.Value.ToArray());

    /// <summary>The interleaved samples of a file, named without its extension.</summary>
    public float[] this[string name] => WavFile.Samples(_streams[name == "" ? "" : $"{name}.wav"].ToArray());

    public static Rendered Of(string yaml, MemoryFiles? files = null) => new((files ?? new MemoryFiles()).Read(yaml));

    public OutputSummary SummaryOf(string name) => _files.Single(file => file.Path == $"{name}.wav").Summary;

    public float[] Sum(params string[] names) => names.Select(name => this[name]).Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);
}
