using RenderFarm.Coordinator.Ledger;
using RenderFarm.Farm.Tests.Scheduling;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Storage;

internal static class StoreSamples
{
    public static Job JobOf(BlobId scene) =>
        new("job", 1, new JobSpec("a.yaml", scene, null, 0, 1), new Run(Guid.NewGuid(), SchedulerDriver.Plan(1), 1), default);

    public static async Task<BlobKey> PutAsync(this IBlobStore store, BlobScope scope, byte[] content)
    {
        var key = new BlobKey(scope, BlobId.Of(content));
        await store.WriteAsync(key, new MemoryStream(content), Wait.Cancel);
        return key;
    }
}
