using RenderFarm.Formats;

namespace RenderFarm.Shared.Hosting;

/// <summary>A server's own folder, locked for as long as the process lives so that no second server uses it.</summary>
public sealed class DataFolder : IDisposable
{
    private readonly FileStream _lock;

    private DataFolder(string path, FileStream heldLock)
    {
        Path = path;
        _lock = heldLock;
    }

    public string Path { get; }

    /// <exception cref="InputException">The folder is in use or cannot be written.</exception>
    public static DataFolder Claim(string path) =>
        TryClaim(path) ?? throw new InputException($"{path}: another process is using this folder; give each its own --data.");

    /// <returns>Null if another process holds the folder.</returns>
    public static DataFolder? TryClaim(string path)
    {
        string lockPath = System.IO.Path.Combine(path, "lock");
        try
        {
            Directory.CreateDirectory(path);
            var heldLock = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            return new DataFolder(System.IO.Path.GetFullPath(path), heldLock);
        }
        catch (IOException error) when (IsLockedElsewhere(error))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot write there ({error.Message}); choose another --data.", error);
        }
    }

    /// <summary>A subfolder, emptied of whatever an earlier process left in it.</summary>
    public string Scratch(string name)
    {
        string folder = System.IO.Path.Combine(Path, name);
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        return Directory.CreateDirectory(folder).FullName;
    }

    public void Dispose() => _lock.Dispose();

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsLockedElsewhere(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
