namespace RenderFarm.Formats;

/// <summary>Opens users' files, and says in their terms why one will not open.</summary>
internal static class InputFile
{
    /// <param name="name">The file as the user wrote it.</param>
    public static FileStream Open(string path, string name)
    {
        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{name}: there is no such file (looked for {Path.GetFullPath(path)}); check the name.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{name}: this is a folder; name a file." : $"{name}: cannot be read ({error.Message})", error);
        }

        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new InputException($"{name}: this is a pipe or a device; save its content to a file.");
        }

        return stream;
    }

    public static byte[] ReadAllBytes(string path, string name, int maxBytes)
    {
        using FileStream stream = Open(path, name);
        if (stream.Length > maxBytes)
        {
            throw new InputException(
                $"{name}: {stream.Length >> 20} MB is over the limit of {maxBytes >> 20} MB for such a file; is it the right one?");
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
