using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Storage;
using RenderFarm.Storage.Caching;
using RenderFarm.Storage.Folders;

namespace RenderFarm.Farm.Tests.Storage;

public sealed class CacheAndRetentionTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FolderBlobStore _store;

    public CacheAndRetentionTests() => _store = new FolderBlobStore(_folder["store"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_cache_keeps_to_its_size_and_keeps_what_was_used_last()
    {
        BlobKey[] blobs =
            await Task.WhenAll(Enumerable.Range(0, 4).Select(i => _store.PutAsync(BlobScope.Inputs, [.. Enumerable.Repeat((byte)i, 100)])));
        var cache = new BlobCache(_folder["node/cache"], _folder.Root, capacityBytes: 250, _store);
        await using Stream evictedWhileOpen = await cache.OpenAsync(blobs[0], Wait.Cancel);

        foreach (int index in new[] { 1, 2, 1, 3 })
        {
            await (await cache.OpenAsync(blobs[index], Wait.Cancel)).DisposeAsync();
        }

        Assert.Equal(
            new[] { $"{blobs[1].Id}", $"{blobs[3].Id}" }.Order(),
            ServerFiles.In(_folder["node/cache"]).Select(Path.GetFileName).Order());
        Assert.Equal(blobs[0].Id, await BlobId.OfAsync(evictedWhileOpen, Wait.Cancel));

        await evictedWhileOpen.DisposeAsync();
        _ = new BlobCache(_folder["node/cache"], _folder.Root, capacityBytes: 100, _store);
        Assert.Single(ServerFiles.In(_folder["node/cache"]));
    }

    [Fact]
    public async Task A_cache_counts_a_damaged_file_by_what_replaces_it_and_keeps_no_blob_larger_than_itself()
    {
        BlobKey small = await _store.PutAsync(BlobScope.Inputs, new byte[100]);
        BlobKey large = await _store.PutAsync(BlobScope.Inputs, new byte[300]);
        _folder.Write($"node/cache/{small.Id}", "cut short");
        var cache = new BlobCache(_folder["node/cache"], _folder.Root, capacityBytes: 250, _store);

        await using Stream replaced = await cache.OpenAsync(small, Wait.Cancel);
        Assert.Equal(100, cache.Bytes);

        await using Stream passedThrough = await cache.OpenAsync(large, Wait.Cancel);
        Assert.Equal((300, 0), (passedThrough.Length, cache.Bytes));
        Assert.Empty(ServerFiles.In(_folder["node/cache"]));
    }

    [Fact]
    public void A_cache_in_memory_forgets_a_failed_load_and_the_value_that_was_used_longest_ago()
    {
        var cache = LruCache.Create<int, string>(3);

        Assert.Throws<IOException>(() => cache.GetOrAdd(1, _ => throw new IOException()));
        Array.ForEach([1, 2, 3, 1, 4], key => cache.GetOrAdd(key, _ => "loaded"));

        Assert.Equal([1, 3, 4], cache.Keys.Order());
    }

    [Fact]
    public async Task Results_are_removed_after_the_retention()
    {
        using var farm = new TestFarm();
        RenderFarmProcess coordinator = farm.Coordinator("--threads", 1, "--retention", "1s");

        string job = await farm.SubmitAsync(TestScene.Short);

        await coordinator.LogsAsync($"Job {job} done");
        await coordinator.LogsAsync($"Job {job} deleted");
        await Wait.UntilAsync(() => ServerFiles.In(farm.Store).All(file => !file.Contains("results") && !file.Contains("parts")));
        Assert.Empty(await farm.Client.JobsAsync(Wait.Cancel));
    }
}
