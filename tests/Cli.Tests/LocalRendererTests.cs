using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests;

public sealed class LocalRendererTests : IDisposable
{
    /// <summary>Has several source groups, whose order of sums only the job's plan knows.</summary>
    private static readonly string ScenePath = Path.Combine(AppContext.BaseDirectory, "ReferenceRenders", "source-groups.yaml");

    private readonly TempFolder _folder = new();
    private readonly Scene _scene = new MemoryFiles().Read(File.ReadAllText(ScenePath));

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task One_call_gives_the_bytes_of_the_command_line()
    {
        Assert.Equal(0, (await Executable.RunAsync(_folder, "render", ScenePath, "-o", "command.wav")).Status);
        List<double> shares = [];
        var options = new RenderOptions { Threads = 3, SegmentSeconds = 0.1, Progress = new ImmediateProgress(shares.Add) };
        using var stream = new MemoryStream();

        LocalRenderer.RenderToFile(_scene, _folder["library.wav"], cancellation: Cancel);
        long frames = LocalRenderer.RenderToStream(_scene, stream, options, Cancel).Frames;

        byte[] expected = File.ReadAllBytes(_folder["command.wav"]);
        Assert.True(JobPlanner.Plan(_scene, null).Groups > 1);
        Assert.Equal(expected, File.ReadAllBytes(_folder["library.wav"]));
        Assert.Equal(expected, stream.ToArray());
        Assert.Equal((_scene.Frames, 1), (frames, shares[^1]));
        Assert.Equal(shares.Order(), shares);
    }

    [Fact]
    public void A_cancelled_render_leaves_the_earlier_file()
    {
        string path = _folder.Write("out.wav", "kept");
        using var stop = new CancellationTokenSource();
        var options = new RenderOptions { Progress = new ImmediateProgress(_ => stop.Cancel()) };

        Assert.ThrowsAny<OperationCanceledException>(() => LocalRenderer.RenderToFile(_scene, path, options, stop.Token));

        Assert.Equal(["out.wav"], _folder.Names);
        Assert.Equal("kept", File.ReadAllText(path));
    }

    [Fact]
    public void Wrong_arguments_are_named()
    {
        Assert.Throws<ArgumentOutOfRangeException>("Threads", () => new RenderOptions { Threads = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("SegmentSeconds", () => new RenderOptions { SegmentSeconds = double.NaN });
        Assert.Throws<ArgumentException>("output", () => LocalRenderer.RenderToStream(_scene, new MemoryStream([1]), null, Cancel));
    }

    /// <summary>Of 27 MB, which is past the length from which a file is let go from the page cache while it is written.</summary>
    [Fact]
    public void A_long_file_has_the_bytes_that_a_stream_in_memory_gets()
    {
        const string Text = "{duration: 70, listener: {position: [0, 0, 0]}, sources: [{signal: sine, position: [2, 1, 0]}]}";
        Scene scene = new MemoryFiles().Read(Text);
        using var stream = new MemoryStream();

        LocalRenderer.RenderToFile(scene, _folder["long.wav"], cancellation: Cancel);
        LocalRenderer.RenderToStream(scene, stream, null, Cancel);

        Assert.True(stream.ToArray().AsSpan().SequenceEqual(File.ReadAllBytes(_folder["long.wav"])));
    }

    private sealed class ImmediateProgress(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
