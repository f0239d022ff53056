using Microsoft.Extensions.Logging.Abstractions;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Cleanup;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Formats;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Storage;

/// <summary>What the farm relies on in a store. Each kind of store runs all of these.</summary>
public abstract class StoreContract
{
    private protected abstract FarmStore Store { get; }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(70_000)]
    [InlineData(11_000_003)]
    public async Task A_blob_comes_back_by_every_way_of_reading(int length)
    {
        byte[] bytes = Noise(length);
        BlobKey key = await Store.PutAsync(BlobScope.Result(Guid.NewGuid()), bytes);

        Assert.Equal(key.Id, BlobId.Of(await Store.ReadAllBytesAsync(key, Wait.Cancel)));
        await using Stream opened = await Store.OpenAsync(key, Wait.Cancel);
        Assert.Equal(key.Id, await BlobCopy.HashedAsync(opened, Stream.Null, Wait.Cancel));
    }

    [Fact]
    public async Task Bytes_that_do_not_match_their_name_are_not_stored()
    {
        BlobKey key = BlobKey.Input(BlobId.Of([1]));

        await Assert.ThrowsAsync<InvalidDataException>(() => Store.WriteAsync(key, new MemoryStream([2]), Wait.Cancel));
        await Assert.ThrowsAsync<InvalidDataException>(() => Store.ReceiveAsync(key, new MemoryStream([2]), 1, Wait.Cancel));
        Assert.Equal([key.Id], await Store.FindMissingAsync([key.Id], Wait.Cancel));
        await Assert.ThrowsAsync<BlobLostException>(() => Store.OpenAsync(key, Wait.Cancel));

        await Store.ReceiveAsync(key, new MemoryStream([1]), 1, Wait.Cancel);
        Assert.Empty(await Store.FindMissingAsync([key.Id], Wait.Cancel));
    }

    [Theory]
    [InlineData("read")]
    [InlineData("open")]
    public async Task A_corrupt_blob_is_never_read_to_its_end_and_can_be_sent_again(string way)
    {
        byte[] bytes = Noise(100_000);
        BlobKey key = await Store.PutAsync(BlobScope.Inputs, bytes);
        await FlipABitAsync(key);

        await Assert.ThrowsAsync<BlobLostException>(async () =>
        {
            await using Stream blob = way switch
            {
                "read" => new MemoryStream(await Store.ReadAllBytesAsync(key, Wait.Cancel)),
                _ => await Store.OpenAsync(key, Wait.Cancel),
            };
            await blob.ReadExactlyAsync(new byte[bytes.Length], Wait.Cancel);
        });

        Assert.Equal([key.Id], await Store.FindMissingAsync([key.Id], Wait.Cancel));
        await Store.PutAsync(BlobScope.Inputs, bytes);
        Assert.Equal(bytes, await Store.ReadAllBytesAsync(key, Wait.Cancel));
    }

    [Fact]
    public async Task Deleting_some_blobs_spares_the_rest_of_their_scope_and_can_be_repeated()
    {
        BlobScope scope = BlobScope.Parts(Guid.NewGuid());
        BlobKey kept = await Store.PutAsync(scope, [1]);
        BlobKey[] garbage = [await Store.PutAsync(scope, [2]), await Store.PutAsync(scope, [3])];

        await Store.DeleteAsync(garbage, Wait.Cancel);
        await Store.DeleteAsync(garbage, Wait.Cancel);

        await AssertHoldsAsync(kept);
    }

    [Fact]
    public async Task Deleting_a_scope_spares_one_whose_name_starts_the_same()
    {
        var run = Guid.NewGuid();
        BlobKey[] kept = [await Store.PutAsync(BlobScope.GroupParts(run, 10), [1]), await Store.PutAsync(BlobScope.Parts(run), [1])];
        await Store.PutAsync(BlobScope.GroupParts(run, 1), [1]);

        await Store.DeleteAsync(BlobScope.GroupParts(run, 1), Wait.Cancel);
        await AssertHoldsAsync(kept);

        await Store.DeleteAsync(BlobScope.Parts(run), Wait.Cancel);
        await Store.DeleteAsync(BlobScope.Parts(run), Wait.Cancel);
        await AssertHoldsAsync();
    }

    [Fact]
    public async Task A_store_serves_one_farm()
    {
        var farm = Guid.NewGuid();

        InputException elsewhere = await Assert.ThrowsAsync<InputException>(() => Store.ClaimAsync(farm, mayBeNew: false, Wait.Cancel));
        await EmptyAsync("farm-id");
        await Store.ClaimAsync(farm, mayBeNew: true, Wait.Cancel);
        await Store.ClaimAsync(farm, mayBeNew: false, Wait.Cancel);
        InputException taken = await Assert.ThrowsAsync<InputException>(
            () => Store.ClaimAsync(Guid.NewGuid(), mayBeNew: true, Wait.Cancel));

        Assert.Contains("not the store that the farm has used", elsewhere.Message);
        Assert.Contains("belongs to a farm with another database", taken.Message);
    }

    [Fact]
    public async Task A_sweep_takes_only_what_no_job_needs()
    {
        BlobKey audio = await Store.PutAsync(BlobScope.Inputs, [1]);
        BlobKey orphan = await Store.PutAsync(BlobScope.Inputs, [2]);
        BlobKey askedFor = await Store.PutAsync(BlobScope.Inputs, [3]);
        BlobKey scene = await Store.PutAsync(BlobScope.Inputs, new SceneBundle(1, "a.yaml", "", [new("a.csv", audio.Id)], []).ToBytes());
        Job running = StoreSamples.JobOf(scene.Id);
        Job done = StoreSamples.JobOf(scene.Id) with { State = JobState.Done, EndedAt = DateTimeOffset.UnixEpoch };
        BlobKey part = await Store.PutAsync(BlobScope.GroupParts(running.Run.Id, 3), [4]);
        BlobKey latePart = await Store.PutAsync(BlobScope.Parts(done.Run.Id), [4]);
        BlobKey result = await Store.PutAsync(BlobScope.Result(done.Run.Id), [5]);
        BlobKey deletedResult = await Store.PutAsync(BlobScope.Result(Guid.NewGuid()), [5]);
        await Store.FindMissingAsync([orphan.Id], Wait.Cancel);

        // A store may keep its times in whole seconds.
        DateTime cut = DateTime.UtcNow.AddSeconds(1);
        await Wait.UntilAsync(() => DateTime.UtcNow > cut.AddSeconds(1));
        await Store.FindMissingAsync([askedFor.Id], Wait.Cancel);
        BlobKey fresh = await Store.PutAsync(BlobScope.Inputs, [6]);

        await SweepAsync(isInCharge: false);
        await AssertHoldsAsync(audio, orphan, askedFor, fresh, scene, part, latePart, result, deletedResult);

        await SweepAsync(isInCharge: true);
        await AssertHoldsAsync(audio, askedFor, fresh, scene, part, result);

        async Task SweepAsync(bool isInCharge)
        {
            var collector =
                new BlobCollector(Store, () => Task.FromResult<IReadOnlyList<Job>>([running, done]), () => isInCharge, NullLogger.Instance);
            await collector.SweepRunsAsync(Wait.Cancel);
            await collector.SweepInputsAsync(cut, Wait.Cancel);
        }
    }

    /// <summary>The names of all that is in the store, found without the store's help.</summary>
    protected abstract Task<string[]> NamesAsync();

    /// <summary>Leaves an entry as a write that has only begun would.</summary>
    protected abstract Task EmptyAsync(string name);

    protected abstract Task FlipABitAsync(BlobKey key);

    private static byte[] Noise(int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }

    private async Task AssertHoldsAsync(params BlobKey[] keys) =>
        Assert.Equal(keys.Select(key => $"{key}").Order(), (await NamesAsync()).Order());
}
