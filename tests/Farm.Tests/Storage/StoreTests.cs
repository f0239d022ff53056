using Microsoft.Extensions.Logging.Abstractions;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Coordinator.Storage;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Farm.Tests.Scheduling;
using RenderFarm.RenderNode.Blobs;
using RenderFarm.Shared;
using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Freezing;

namespace RenderFarm.Farm.Tests.Storage;

public sealed class StoreTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FolderBlobStore _store;

    public StoreTests() => _store = new FolderBlobStore(_folder["store"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_sweep_takes_only_what_no_job_needs()
    {
        BlobKey audio = await PutAsync(BlobScope.Inputs, [1]);
        BlobKey orphan = await PutAsync(BlobScope.Inputs, [2]);
        BlobKey askedFor = await PutAsync(BlobScope.Inputs, [3]);
        BlobKey scene = await PutAsync(BlobScope.Inputs, new FrozenScene(1, "a.yaml", "", [new("a.csv", audio.Id)], []).ToBytes());
        Job running = NewJob(scene.Id), done = NewJob(scene.Id) with { EndedAt = DateTimeOffset.UnixEpoch };
        BlobKey part = await PutAsync(BlobScope.GroupParts(running.Run.Id, 3), [4]);
        BlobKey latePart = await PutAsync(BlobScope.Parts(done.Run.Id), [4]);
        BlobKey result = await PutAsync(BlobScope.Result(done.Run.Id), [5]);
        BlobKey deletedResult = await PutAsync(BlobScope.Result(Guid.NewGuid()), [5]);
        Array.ForEach(
            TempFolder.FilesIn(_folder.Root), file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow - (2 * Janitor.UploadGrace)));
        _store.Touch(askedFor.Id);

        await SweepAsync(isInCharge: false);
        AssertStoreHolds(audio, orphan, askedFor, scene, part, latePart, result, deletedResult);

        await SweepAsync(isInCharge: true);
        AssertStoreHolds(audio, askedFor, scene, part, result);

        async Task SweepAsync(bool isInCharge)
        {
            var janitor =
                new Janitor(_store, () => Task.FromResult<IReadOnlyList<Job>>([running, done]), () => isInCharge, NullLogger.Instance);
            await janitor.SweepRunsAsync();
            await janitor.SweepInputsAsync(Wait.Cancel);
        }
    }

    [Fact]
    public async Task A_cache_keeps_to_its_size_and_keeps_what_was_used_last()
    {
        BlobKey[] blobs =
            await Task.WhenAll(Enumerable.Range(0, 4).Select(i => PutAsync(BlobScope.Inputs, [.. Enumerable.Repeat((byte)i, 100)])));
        using DataFolder data = DataFolder.Claim(_folder["node"]);
        var cache = new BlobCache(data, capacityBytes: 250, _store);
        await using Stream evictedWhileOpen = await cache.OpenAsync(blobs[0], Wait.Cancel);

        foreach (int index in new[] { 1, 2, 1, 3 })
        {
            await (await cache.OpenAsync(blobs[index], Wait.Cancel)).DisposeAsync();
        }

        Assert.Equal(
            new[] { $"{blobs[1].Id}", $"{blobs[3].Id}" }.Order(),
            TempFolder.FilesIn(_folder["node/cache"]).Select(Path.GetFileName).Order());
        Assert.Equal(blobs[0].Id, await BlobId.OfAsync(evictedWhileOpen, Wait.Cancel));

        await evictedWhileOpen.DisposeAsync();
        _ = new BlobCache(data, capacityBytes: 100, _store);
        Assert.Single(TempFolder.FilesIn(_folder["node/cache"]));
    }

    [Fact]
    public async Task Results_are_removed_after_the_retention()
    {
        using var farm = new TestFarm();
        RenderFarmProcess coordinator = farm.Coordinator("--threads", 1, "--retention", "1s");

        string job = await farm.SubmitAsync(TestScene.Short);

        await coordinator.LogsAsync($"Job {job} done");
        await coordinator.LogsAsync($"Job {job} deleted");
        await Wait.UntilAsync(() => TempFolder.FilesIn(farm.Store).All(file => !file.Contains("results") && !file.Contains("parts")));
        Assert.Empty(await farm.Client.JobsAsync(Wait.Cancel));
    }

    private static Job NewJob(BlobId scene) =>
        new("job", 1, new JobSpec("a.yaml", scene, null, 0, 1), new Run(Guid.NewGuid(), Desk.Plan(1), 1), default);

    private async Task<BlobKey> PutAsync(BlobScope scope, byte[] content)
    {
        var key = new BlobKey(scope, BlobId.Of(content));
        await _store.WriteAsync(key, new MemoryStream(content), Wait.Cancel);
        return key;
    }

    private void AssertStoreHolds(params BlobKey[] keys) =>
        Assert.Equal(
            keys.Select(key => Path.GetFullPath(_folder[$"store/v1/{key}"])).Order(), TempFolder.FilesIn(_folder["store"]).Order());
}
