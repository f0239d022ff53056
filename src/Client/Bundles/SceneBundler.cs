using System.Runtime.InteropServices;
using BitFaster.Caching;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;
using RenderFarm.Storage;
using RenderFarm.Storage.Caching;

namespace RenderFarm.Client.Bundles;

/// <summary>A scene bundle and what it names, ready to go to a farm.</summary>
/// <param name="Blobs">Reads each blob on demand, so that only those the farm lacks are read again, one at a time.</param>
public sealed record SceneUpload(BlobId Scene, IReadOnlyDictionary<BlobId, Func<byte[]>> Blobs)
{
    /// <summary>The scene as it was read on this machine.</summary>
    public Scene? Read { get; init; }
}

/// <summary>Bundles scenes by watching what the scene reader asks for, so it needs no knowledge of the scene format.</summary>
/// <param name="warn">Takes what the reader finds doubtful.</param>
public sealed class SceneBundler(Action<string>? warn = null)
{
    // A batch of scenes tends to share recordings, which are then hashed once.
    private readonly ICache<(string Path, int? Channel), BlobId[]> _chunkNames = LruCache.Create<(string, int?), BlobId[]>(1024);

    /// <param name="path">Where the scene is; its name alone goes to the farm.</param>
    /// <param name="files">Must stay open until the upload is over.</param>
    /// <exception cref="InputException">The scene is wrong.</exception>
    public SceneUpload Bundle(string text, string path, ISceneFiles files, CancellationToken cancel)
    {
        var asked = new TrackedFiles(files);
        Scene read = SceneReader.Read(text, path, asked, warn ?? (_ => { }));

        Dictionary<BlobId, Func<byte[]>> blobs = [];
        BundledFile[] bundledFiles = [.. asked.Files.Select(file => new BundledFile(file.Key, AddWhole(file.Value)))];
        BundledRecording[] recordings = [.. asked.Recordings.Select(entry => AddChunks(entry.Key.Name, entry.Key.Channel, entry.Value))];
        var scene = new SceneBundle(SceneBundle.CurrentFormat, Path.GetFileName(path), text, bundledFiles, recordings);
        return new SceneUpload(AddWhole(scene.ToBytes()), blobs) { Read = read };

        BlobId AddWhole(byte[] content)
        {
            BlobId id = BlobId.Of(content);
            blobs[id] = () => content;
            return id;
        }

        BundledRecording AddChunks(string name, int? channel, Signal signal)
        {
            IEnumerable<int> chunks = Enumerable.Range(0, (int)BundledRecording.ChunksFor(signal.Length));
            BlobId[] ids = _chunkNames.GetOrAdd(
                (Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, name), channel),
                _ => [.. chunks.Select(chunk => BlobId.Of(ReadChunk(signal, chunk, cancel)))]);
            foreach ((int chunk, BlobId id) in ids.Index())
            {
                blobs[id] = () => ReadChunk(signal, chunk, cancel);
            }

            return new BundledRecording(name, channel, signal.SampleRate, signal.Length, ids);
        }
    }

    internal static byte[] ReadChunk(Signal signal, int chunk, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        byte[] bytes = new byte[BundledRecording.SamplesIn(chunk, signal.Length) * sizeof(float)];
        signal.Read((long)chunk * BundledRecording.ChunkSamples, MemoryMarshal.Cast<byte, float>(bytes.AsSpan()));
        return bytes;
    }

    private sealed class TrackedFiles(ISceneFiles inner) : ISceneFiles
    {
        public OrderedDictionary<string, byte[]> Files { get; } = [];

        public OrderedDictionary<(string Name, int? Channel), Signal> Recordings { get; } = [];

        public byte[] ReadAllBytes(string name)
        {
            Files[name] = inner.ReadAllBytes(name);
            return Files[name];
        }

        public Signal OpenRecording(string name, int? channel)
        {
            Recordings[(name, channel)] = inner.OpenRecording(name, channel);
            return Recordings[(name, channel)];
        }
    }
}
