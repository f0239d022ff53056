using System.Text;
using RenderFarm.Client.Bundles;
using RenderFarm.Coordinator.Cleanup;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Shared.Hosting;
using RenderFarm.Storage;
using RenderFarm.Storage.Folders;

namespace RenderFarm.Farm.Tests.Storage;

public sealed class BlobCollectorTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly TestLog _log = new();
    private readonly FolderBlobStore _store;

    public BlobCollectorTests() => _store = new FolderBlobStore(_folder.Root);

    public void Dispose()
    {
        _log.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_loop_logs_what_a_step_throws_and_goes_on()
    {
        using var stop = new CancellationTokenSource();
        var steps = new Queue<Action>(
        [
            () => throw new InvalidOperationException("A bug."),
            () => throw new IOException("A bad disk."),
            () => throw new OperationCanceledException("A timeout."),
            stop.Cancel,
        ]);

        await BackgroundWork.RepeatAsync("Work", () => Task.Run(steps.Dequeue()), TimeSpan.Zero, _log, stop.Token);

        Assert.Equal(["Error: Work failed. A bug.", "Warning: Work failed: A bad disk.", "Error: Work failed. A timeout."], _log.Lines);
    }

    [Fact]
    public async Task Garbage_is_still_deleted_after_both_sweeps_have_thrown()
    {
        using var stop = new CancellationTokenSource();
        BlobKey part = await _store.PutAsync(BlobScope.Parts(Guid.NewGuid()), [1]);
        var collector = new BlobCollector(_store, () => throw new InvalidOperationException("A bug."), () => true, _log);

        Task running = collector.RunAsync(stop.Token);
        await Wait.UntilAsync(() => _log.Lines.Distinct().Count(line => line.EndsWith("failed. A bug.", StringComparison.Ordinal)) == 2);
        collector.Discard(part.Scope);
        await Wait.UntilAsync(() => !Holds(part));

        Assert.False(running.IsCompleted);
        await stop.CancelAsync();
        await running;
    }

    [Fact]
    public async Task A_scene_that_cannot_be_parsed_keeps_its_blobs_and_the_rest_is_swept()
    {
        BlobKey audio = await _store.PutAsync(BlobScope.Inputs, [1]);
        BlobKey orphan = await _store.PutAsync(BlobScope.Inputs, [2]);
        BlobKey scene = await _store.PutAsync(BlobScope.Inputs, Encoding.UTF8.GetBytes($$"""{"format": 99, "clips": ["{{audio.Id}}"]}"""));

        await CollectorFor(scene.Id, BlobId.Of("lost"u8)).SweepInputsAsync(DateTime.MaxValue, Wait.Cancel);

        Assert.Equal((true, true, false), (Holds(scene), Holds(audio), Holds(orphan)));
        Assert.Collection(
            _log.Lines,
            line => Assert.Matches("^Warning: Cannot read the scene of job .*format 99", line),
            line => Assert.Matches("^Warning: The scene of job .* is lost", line));
    }

    [Fact]
    public async Task A_scene_that_the_store_will_not_open_spares_all_inputs_until_it_does()
    {
        BlobKey audio = await _store.PutAsync(BlobScope.Inputs, [1]);
        BlobKey orphan = await _store.PutAsync(BlobScope.Inputs, [2]);
        BlobKey scene = await _store.PutAsync(BlobScope.Inputs, new SceneBundle(1, "a.yaml", "", [new("a.csv", audio.Id)], []).ToBytes());
        BlobCollector collector = CollectorFor(scene.Id);

        await using (File.Open(_folder[$"v1/{scene}"], FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            IOException error = await Assert.ThrowsAsync<IOException>(() => collector.SweepInputsAsync(DateTime.MaxValue, Wait.Cancel));
            Assert.Contains("until the scene of job", error.Message);
            Assert.Equal((true, true), (Holds(audio), Holds(orphan)));
        }

        await collector.SweepInputsAsync(DateTime.MaxValue, Wait.Cancel);
        Assert.Equal((true, false), (Holds(audio), Holds(orphan)));
    }

    private bool Holds(BlobKey key) => File.Exists(_folder[$"v1/{key}"]);

    private BlobCollector CollectorFor(params BlobId[] scenes) =>
        new(_store, () => Task.FromResult<IReadOnlyList<Job>>([.. scenes.Select(StoreSamples.JobOf)]), () => true, _log);
}
