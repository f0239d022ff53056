using System.Buffers;
using System.Security.Cryptography;

namespace RenderFarm.Storage;

public static class BlobCopy
{
    // Below the size at which an array goes to the large object heap.
    private const int BufferBytes = 64 << 10;

    /// <summary>Copies the rest of a stream, and names what went through.</summary>
    public static Task<BlobId> HashedAsync(Stream source, Stream destination, CancellationToken cancel) =>
        HashedAsync(source, destination, () => { }, cancel);

    public static async Task<BlobId> HashedAsync(Stream source, Stream destination, Action progressed, CancellationToken cancel)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        try
        {
            while (await source.ReadAsync(buffer, cancel) is > 0 and int count)
            {
                hash.AppendData(buffer, 0, count);
                await destination.WriteAsync(buffer.AsMemory(0, count), cancel);
                progressed();
            }

            return BlobId.FromHash(hash.GetHashAndReset());
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public static async Task<byte[]> ReadAllBytesAsync(this IBlobStore store, BlobKey key, CancellationToken cancel)
    {
        using var content = new MemoryStream();
        await store.ReadAsync(key, content, cancel);
        return content.ToArray();
    }
}
