using System.Text.RegularExpressions;

namespace RenderFarm.Storage;

/// <summary>
/// A set of blobs that become garbage together. Equal bytes in two scopes are two blobs, so deleting a scope needs
/// no reference counts.
/// </summary>
public readonly partial record struct BlobScope
{
    public const string PartsFolder = "parts";
    public const string ResultsFolder = "results";

    private BlobScope(string path) => Path = path;

    /// <summary>What clients upload. Jobs share these.</summary>
    public static BlobScope Inputs { get; } = new("inputs");

    /// <summary>Slash-separated, and safe to use as a relative path.</summary>
    public string Path { get; }

    /// <summary>Whether these blobs can be computed again from the inputs.</summary>
    public bool IsPartial => Path.StartsWith($"{PartsFolder}/", StringComparison.Ordinal);

    /// <summary>All partial results of a run, those of <see cref="GroupParts"/> included.</summary>
    public static BlobScope Parts(Guid run) => new($"{PartsFolder}/{run:N}");

    /// <summary>What a segment's source groups made, which is garbage once it is mixed; or a range of clips, until it is released.</summary>
    public static BlobScope GroupParts(Guid run, int segment) => new($"{PartsFolder}/{run:N}/{segment}");

    public static BlobScope Result(Guid run) => new($"{ResultsFolder}/{run:N}");

    /// <summary>Parses the scopes that clients and nodes may name: inputs and parts.</summary>
    public static bool TryParse(string text, out BlobScope scope)
    {
        bool valid = Transferable().IsMatch(text);
        scope = valid ? new BlobScope(text) : default;
        return valid;
    }

    public override string ToString() => Path;

    [GeneratedRegex(@"\A(inputs|parts/[0-9a-f]{32}(/[0-9]{1,9})?)\z")]
    private static partial Regex Transferable();
}

/// <summary>Where a blob is in the store.</summary>
public readonly record struct BlobKey(BlobScope Scope, BlobId Id)
{
    /// <summary>The folder in a store that holds all keys. A later layout gets one of its own beside it.</summary>
    public const string Layout = "v1";

    public static BlobKey Input(BlobId id) => new(BlobScope.Inputs, id);

    public static bool TryParse(string text, out BlobKey key)
    {
        int slash = text.LastIndexOf('/');
        if (slash > 0 && BlobScope.TryParse(text[..slash], out BlobScope scope) && BlobId.TryParse(text[(slash + 1)..], out BlobId id))
        {
            key = new BlobKey(scope, id);
            return true;
        }

        key = default;
        return false;
    }

    public override string ToString() => $"{Scope}/{Id}";
}
