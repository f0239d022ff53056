using System.Security.Cryptography;
using RenderFarm.Formats;

namespace RenderFarm.Studio.Scenes;

/// <summary>The scene's file at one moment.</summary>
/// <param name="Version">Differs whenever the bytes do.</param>
/// <param name="Text">With line feeds only. Null if there is a <paramref name="Problem"/>.</param>
internal sealed record FileState(string Version, string? Text, string? Problem);

/// <summary>The one file that the studio writes.</summary>
internal sealed class SceneOnDisk(string path)
{
    private const string Missing = "missing";

    /// <summary>A file system may give two writes this close together one time of writing.</summary>
    private static readonly TimeSpan TimestampResolution = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private ((DateTime, long) Stamp, FileState State)? _settled;

    public string Name { get; } = Path.GetFileName(path);

    public string Folder { get; } = Path.GetDirectoryName(Path.GetFullPath(path))!;

    public FileState Read()
    {
        lock (_gate)
        {
            try
            {
                return ReadIfChanged();
            }
            catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
            {
                return new FileState(Missing, null, $"{Name} is no longer there; Save writes it again.");
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
            {
                string problem = error is InputException ? error.Message : $"{Name} cannot be read ({error.Message})";
                return new FileState("unreadable", null, problem);
            }
        }
    }

    /// <summary>Writes the text, if the file is still at a version.</summary>
    /// <returns>The new version; null if the file has been changed elsewhere, and is left as it is.</returns>
    /// <exception cref="InputException">The file cannot be written, or the text could not be read back.</exception>
    public string? Save(string text, string version)
    {
        lock (_gate)
        {
            try
            {
                return WriteOver(text, version);
            }
            catch (FileNotFoundException)
            {
                return null;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException($"{Name} was not saved ({error.Message}); make it writable, or copy the text elsewhere.", error);
            }
        }
    }

    private static string VersionOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static void Fill(FileStream file, byte[] bytes)
    {
        file.Position = 0;
        file.Write(bytes);
        file.SetLength(bytes.Length);
        file.Flush(flushToDisk: true);
    }

    private FileState ReadIfChanged()
    {
        // Sharing it in every way lets an editor on Windows save meanwhile.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        DateTime written = File.GetLastWriteTimeUtc(file.SafeFileHandle);
        (DateTime, long) stamp = (written, file.Length);
        if (_settled is { } settled && settled.Stamp == stamp)
        {
            return settled.State;
        }

        byte[] bytes = ReadAll(file);
        var state = new FileState(VersionOf(bytes), TextFile.Decode(bytes, Name), null);
        _settled = DateTime.UtcNow - written > TimestampResolution ? (stamp, state) : null;
        return state;
    }

    /// <summary>One handle compares and writes, in place, so the file keeps its links, its owner and its permissions.</summary>
    private string? WriteOver(string text, string version)
    {
        _settled = null;
        bool creates = version == Missing;
        if (creates && File.Exists(path))
        {
            return null;
        }

        using var file = new FileStream(path, creates ? FileMode.CreateNew : FileMode.Open, FileAccess.ReadWrite, FileShare.Read, 0);
        byte[] old = ReadAll(file);
        if (!creates && VersionOf(old) != version)
        {
            return null;
        }

        byte[] bytes = TextEncoding.Like(old, text);
        RequireWithinLimit(bytes.Length);
        TextFile.Decode(bytes, Name);
        try
        {
            Fill(file, bytes);
        }
        catch (IOException)
        {
            // A full disk still has the room that the old text took.
            Fill(file, old);
            throw;
        }

        return VersionOf(bytes);
    }

    private byte[] ReadAll(FileStream file)
    {
        RequireWithinLimit(file.Length);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
    }

    private void RequireWithinLimit(long bytes)
    {
        if (bytes > InputLimits.SceneBytes)
        {
            throw new InputException(
                $"{Name} is over the limit of {InputLimits.SceneBytes >> 20} MB; move long trajectories to track files.");
        }
    }
}
