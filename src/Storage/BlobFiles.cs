namespace RenderFarm.Storage;

/// <summary>Blobs as files, for the store and for nodes' caches.</summary>
public static class BlobFiles
{
    /// <summary>Opens a file after checking all of it against its name. The stream stays good if the file is then deleted.</summary>
    /// <returns>Null if the file is missing, or was corrupt and has been removed.</returns>
    public static async Task<FileStream?> OpenVerifiedAsync(string path, BlobId id, CancellationToken cancel)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }

        try
        {
            if (await BlobId.OfAsync(file, cancel) == id)
            {
                return file;
            }
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }

        await file.DisposeAsync();
        Delete(path);
        return null;
    }

    /// <summary>Unlike <see cref="File.Delete"/>, does not mind if the folder is gone too.</summary>
    public static void Delete(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }
}
