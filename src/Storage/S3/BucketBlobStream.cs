using System.Buffers;
using System.Security.Cryptography;

namespace RenderFarm.Storage.S3;

/// <summary>
/// A blob read from a bucket a window at a time, so that a player can seek in a result of gigabytes at once. A reader
/// that goes from start to end gets the last window only if the whole has matched its name.
/// </summary>
internal sealed class BucketBlobStream(S3Bucket bucket, BlobKey key, long length) : Stream
{
    private const int WindowBytes = 8 << 20;

    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly IMemoryOwner<byte> _buffer = MemoryPool<byte>.Shared.Rent((int)Math.Min(WindowBytes, length));
    private (long Start, long End) _window;
    private long _hashedBytes;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (Position >= length)
        {
            return 0;
        }

        if (Position < _window.Start || Position >= _window.End)
        {
            await FillAsync(cancellationToken);
        }

        int count = (int)Math.Min(buffer.Length, _window.End - Position);
        _buffer.Memory.Slice((int)(Position - _window.Start), count).CopyTo(buffer);
        Position += count;
        return count;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException("Read it asynchronously.");

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush()
    {
    }

    protected override void Dispose(bool disposing)
    {
        _hash.Dispose();
        _buffer.Dispose();
        base.Dispose(disposing);
    }

    private async Task FillAsync(CancellationToken cancel)
    {
        _window = default;
        Memory<byte> bytes = _buffer.Memory[..(int)Math.Min(WindowBytes, length - Position)];
        if (!await bucket.GetRangeAsync($"{key}", Position, bytes, cancel))
        {
            throw new BlobLostException(key);
        }

        if (Position == _hashedBytes)
        {
            _hash.AppendData(bytes.Span);
            _hashedBytes += bytes.Length;
            if (_hashedBytes == length && BlobId.FromHash(_hash.GetHashAndReset()) != key.Id)
            {
                await bucket.DeleteAsync([$"{key}"], cancel);
                throw new BlobLostException(key);
            }
        }

        _window = (Position, Position + bytes.Length);
    }
}
