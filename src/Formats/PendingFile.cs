namespace RenderFarm.Formats;

/// <summary>
/// A file that appears under its name only when it is whole. Until <see cref="Commit"/> it has a hidden name in the
/// same folder, so a failure or an interruption leaves an earlier file of that name untouched.
/// </summary>
public sealed class PendingFile : IDisposable
{
    /// <summary>Several blocks of a short clip then go to the system in one call.</summary>
    private const int BufferBytes = 1 << 16;

    private readonly string _path;
    private readonly string _partialPath;

    /// <exception cref="InputException">No file can be written at <paramref name="path"/>.</exception>
    public PendingFile(string path)
    {
        _path = Path.GetFullPath(path);
        if (Directory.Exists(_path) || Path.EndsInDirectorySeparator(_path))
        {
            throw new InputException($"{path}: this is a folder; name a file to write.");
        }

        string folder = Path.GetDirectoryName(_path)!;
        _partialPath = Path.Combine(folder, $".renderfarm-{Guid.NewGuid():N}.partial");
        try
        {
            Directory.CreateDirectory(folder);
            Stream = new FileStream(_partialPath, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferBytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot write there ({error.Message}); choose another place.", error);
        }
    }

    public FileStream Stream { get; }

    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        HeldFile.Replace(_partialPath, _path);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(_partialPath);
        }
    }
}
