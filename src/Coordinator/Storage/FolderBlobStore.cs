using RenderFarm.Formats;
using RenderFarm.Shared.Blobs;

namespace RenderFarm.Coordinator.Storage;

/// <summary>
/// The farm's blobs, each a file at its key's path. A file appears only when whole and verified, so coordinators can
/// share the folder without locks.
/// </summary>
internal sealed class FolderBlobStore(string folder) : IBlobStore
{
    /// <summary>Left free, so that a journal on the same disk can still record that a job failed for lack of room.</summary>
    public const long ReserveBytes = 32 << 20;

    // A later layout gets a folder of its own beside this one.
    private readonly string _root = Path.Combine(Path.GetFullPath(folder), "v1");

    private string IncomingFolder => Path.Combine(_root, "incoming");

    private string OwnerPath => Path.Combine(_root, "farm-id");

    public static bool IsDiskFull(Exception error) =>
        error is IOException { HResult: 28 or 122 or 69 or unchecked((int)0x80070070) }; // ENOSPC, EDQUOT (Linux, macOS), ERROR_DISK_FULL

    /// <summary>Ties the store to one farm. Another farm would take everything in it for garbage.</summary>
    /// <param name="isInUse">A coordinator of this farm is running, and so has marked the right store.</param>
    /// <exception cref="InputException">This is not the farm's store.</exception>
    public void Claim(Guid farm, bool isInUse)
    {
        if (!File.Exists(OwnerPath))
        {
            if (isInUse)
            {
                throw new InputException(
                    $"{folder}: the coordinator in charge uses another store; give all coordinators the same --store.");
            }

            using var marker = new PendingFile(OwnerPath);
            marker.Stream.Write(System.Text.Encoding.ASCII.GetBytes($"{farm}\n"));
            marker.Commit();
        }

        if (File.ReadAllText(OwnerPath).Trim() != farm.ToString())
        {
            throw new InputException(
                $"{folder}: this store belongs to a farm with another database. Check --database and --data, or choose an empty --store.");
        }
    }

    /// <summary>Opens a blob after checking all of it. A corrupt one is removed, so that it can be sent again.</summary>
    /// <exception cref="BlobLostException">There is no intact copy.</exception>
    public async Task<FileStream> OpenAsync(BlobKey key, CancellationToken cancel) =>
        await BlobFiles.OpenVerifiedAsync(PathOf(key), key.Id, cancel) ?? throw new BlobLostException(key);

    public async Task ReadAsync(BlobKey key, Stream destination, CancellationToken cancel)
    {
        await using FileStream blob = await OpenAsync(key, cancel);
        await blob.CopyToAsync(destination, cancel);
    }

    public Task WriteAsync(BlobKey key, Stream content, CancellationToken cancel)
    {
        content.Position = 0;
        return WriteAsync(key, content, content.Length, cancel);
    }

    /// <exception cref="InvalidDataException">The bytes do not match the name.</exception>
    /// <exception cref="StoreFullException">There is no room.</exception>
    public async Task WriteAsync(BlobKey key, Stream content, long expectedBytes, CancellationToken cancel)
    {
        string incoming = Path.Combine(IncomingFolder, Guid.NewGuid().ToString("N"));
        try
        {
            Directory.CreateDirectory(IncomingFolder);
            long freeBytes = new DriveInfo(IncomingFolder).AvailableFreeSpace;
            if (freeBytes - expectedBytes < ReserveBytes)
            {
                throw new StoreFullException(
                    $"The disk of the farm's store is full: {freeBytes >> 20} MB are left, of which {ReserveBytes >> 20} MB stay free.");
            }

            await using (FileStream file = File.Create(incoming))
            {
                BlobId actual = await BlobCopy.HashedAsync(content, file, cancel);
                if (actual != key.Id)
                {
                    throw new InvalidDataException(
                        $"The bytes sent as {key.Id} have the SHA-256 {actual}; was a file changed while it was read?");
                }

                // A part that a power cut damages is found out and computed again, which is cheaper than syncing each.
                file.Flush(flushToDisk: !key.Scope.IsPartial);
            }

            MoveIntoPlace(incoming, PathOf(key));
        }
        catch (IOException error) when (IsDiskFull(error))
        {
            throw new StoreFullException("The disk of the farm's store is full.", error);
        }
        finally
        {
            BlobFiles.Delete(incoming);
        }
    }

    /// <summary>Whether an input is there. Asking shields it from <see cref="DeleteInputs"/> for a while.</summary>
    public bool Touch(BlobId input)
    {
        try
        {
            File.SetLastWriteTimeUtc(PathOf(BlobKey.Input(input)), DateTime.UtcNow);
            return true;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    public Guid[] RunsWithParts() => RunsIn(BlobScope.Parts(Guid.Empty));

    public Guid[] RunsWithResults() => RunsIn(BlobScope.Result(Guid.Empty));

    public void Delete(BlobScope scope)
    {
        string path = Path.Combine(_root, scope.Path);
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
    }

    /// <summary>Deletes the inputs that are not wanted, and abandoned uploads, if they were last touched before the given time.</summary>
    public void DeleteInputs(IReadOnlySet<BlobId> wanted, DateTime touchedBeforeUtc)
    {
        IEnumerable<string> unwanted = EntriesOf(Path.Combine(_root, BlobScope.Inputs.Path))
            .Where(path => BlobId.TryParse(Path.GetFileName(path), out BlobId id) && !wanted.Contains(id));
        foreach (string path in unwanted.Concat(EntriesOf(IncomingFolder)).Where(path => File.GetLastWriteTimeUtc(path) < touchedBeforeUtc))
        {
            File.Delete(path);
        }
    }

    private static IEnumerable<string> EntriesOf(string path) => Directory.Exists(path) ? Directory.EnumerateFileSystemEntries(path) : [];

    private static void MoveIntoPlace(string incoming, string path)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.Move(incoming, path, overwrite: true);
                return;
            }
            catch (IOException error) when (error is DirectoryNotFoundException or FileNotFoundException && attempt < 3)
            {
                // The scope was deleted between the two calls.
            }
        }
    }

    private Guid[] RunsIn(BlobScope sibling) =>
    [
        .. EntriesOf(Path.GetDirectoryName(Path.Combine(_root, sibling.Path))!)
            .Select(path => Guid.TryParseExact(Path.GetFileName(path), "N", out Guid run) ? run : Guid.Empty)
            .Where(run => run != Guid.Empty),
    ];

    private string PathOf(BlobKey key) => Path.Combine(_root, key.ToString());
}
