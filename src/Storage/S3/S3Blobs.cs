namespace RenderFarm.Storage.S3;

/// <summary>Blobs as objects at their keys' paths. This is all of the store that a node uses.</summary>
public sealed class S3Blobs(S3Bucket bucket) : IBlobStore
{
    public async Task ReadAsync(BlobKey key, Stream destination, CancellationToken cancel)
    {
        // Only the same wrong bytes twice show that the object is corrupt, and not the way to it.
        for (BlobId? before = null; await bucket.GetAsync($"{key}", destination, cancel) is { } actual; before = actual)
        {
            if (actual == key.Id)
            {
                return;
            }

            if (actual == before)
            {
                await bucket.DeleteAsync([$"{key}"], cancel);
                break;
            }

            if (before is not null)
            {
                throw new IOException($"{key} arrived damaged twice; check the network and this machine's memory.");
            }
        }

        throw new BlobLostException(key);
    }

    public async Task WriteAsync(BlobKey key, Stream content, CancellationToken cancel)
    {
        key.Id.Require(await BlobId.OfAsync(content, cancel));
        await bucket.PutAsync($"{key}", content, cancel);
    }
}
