namespace RenderFarm.Storage;

/// <summary>Moves blobs in and out of the farm's store. Bytes are checked against their name in both directions.</summary>
public interface IBlobStore
{
    /// <summary>Writes a blob to an empty, seekable stream.</summary>
    /// <exception cref="BlobLostException">The store has no intact copy.</exception>
    Task ReadAsync(BlobKey key, Stream destination, CancellationToken cancel);

    /// <summary>Stores the whole of a stream, replacing any copy that is there.</summary>
    /// <exception cref="StoreFullException">There is no room.</exception>
    Task WriteAsync(BlobKey key, Stream content, CancellationToken cancel);
}

public sealed class BlobLostException(BlobKey key) : IOException($"The blob {key} is missing or corrupt.")
{
    public BlobKey Key { get; } = key;
}

public sealed class StoreFullException(string message, Exception? cause = null) : IOException(message, cause);

/// <summary>The store is out of reach, which may pass.</summary>
public sealed class StoreUnavailableException(string message, Exception cause) : IOException(message, cause);

/// <summary>The store says no, and will until someone changes a setting.</summary>
public sealed class StoreRefusalException(string message, Exception cause) : IOException(message, cause);
