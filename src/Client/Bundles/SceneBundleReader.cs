using System.Runtime.InteropServices;
using BitFaster.Caching;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Storage;
using RenderFarm.Storage.Caching;

namespace RenderFarm.Client.Bundles;

/// <summary>
/// Turns bundles back into scenes. A name in a scene is only ever a key into its manifest, so nothing that a
/// scene says can make a server open a path. Audio is fetched when it is first heard.
/// </summary>
/// <param name="readInput">Blocks until it has a verified blob, since the engine reads its signals synchronously.</param>
/// <param name="chunksInMemory">How many chunks of audio to keep, over all scenes; at least 3.</param>
public sealed class SceneBundleReader(Func<BlobId, byte[]> readInput, int chunksInMemory)
{
    private readonly ICache<BlobId, byte[]> _chunks = LruCache.Create<BlobId, byte[]>(chunksInMemory);

    /// <exception cref="InputException">The scene is wrong, or names something that was not uploaded with it.</exception>
    public Scene Read(BlobId scene) => Read(SceneBundle.Parse(readInput(scene)));

    /// <inheritdoc cref="Read(BlobId)"/>
    public Scene Read(SceneBundle scene) => SceneReader.Read(scene.Text, scene.FileName, new UploadedFiles(scene, readInput, ReadChunk));

    /// <summary>A recipe with its files, which any number of threads may use.</summary>
    /// <inheritdoc cref="Read(BlobId)"/>
    public (ClipDrawer Drawer, ISceneFiles Files) ReadRecipe(BlobId recipe) => ReadRecipe(SceneBundle.Parse(readInput(recipe)));

    /// <inheritdoc cref="ReadRecipe(BlobId)"/>
    public (ClipDrawer Drawer, ISceneFiles Files) ReadRecipe(SceneBundle bundle)
    {
        if (bundle.Corpus is not { } corpus || Recipe.TryRead(bundle.Text, bundle.FileName) is not { } recipe)
        {
            throw new InputException($"{bundle.FileName}: this bundle holds no recipe; `renderfarm submit` makes one that does.");
        }

        var drawer = new ClipDrawer(recipe, Corpus.Parse(readInput(corpus), recipe, bundle.FileName));
        return (drawer, new UploadedFiles(bundle, readInput, ReadChunk));
    }

    private byte[] ReadChunk(BlobId id) => _chunks.GetOrAdd(id, readInput);

    private sealed class UploadedFiles(SceneBundle scene, Func<BlobId, byte[]> readFile, Func<BlobId, byte[]> readChunk) : ISceneFiles
    {
        private readonly ILookup<string, BundledFile> _files = scene.Files.ToLookup(file => file.Name);
        private readonly ILookup<(string, int?), BundledRecording> _recordings = scene.Recordings.ToLookup(r => (r.Name, r.Channel));

        public byte[] ReadAllBytes(string name) => readFile((_files[name].FirstOrDefault() ?? throw NotUploaded(name)).Blob);

        public Signal OpenRecording(string name, int? channel) =>
            new ChunkedSignal(_recordings[(name, channel)].FirstOrDefault() ?? throw NotUploaded(name), readChunk);

        private InputException NotUploaded(string name) => new(scene.Unreadable?.GetValueOrDefault(name)
            ?? $"{name} was not uploaded with the scene, and a farm opens no paths; submit from the machine that has the file.");
    }

    private sealed class ChunkedSignal(BundledRecording recording, Func<BlobId, byte[]> readChunk)
        : Signal(recording.SampleRate, recording.Length)
    {
        protected override void ReadInside(long start, Span<float> samples)
        {
            while (!samples.IsEmpty)
            {
                (long chunk, long offset) = Math.DivRem(start, BundledRecording.ChunkSamples);
                ReadOnlySpan<float> rest = Chunk((int)chunk)[(int)offset..];
                int count = Math.Min(rest.Length, samples.Length);
                rest[..count].CopyTo(samples);
                samples = samples[count..];
                start += count;
            }
        }

        private ReadOnlySpan<float> Chunk(int index)
        {
            byte[] bytes = readChunk(recording.Chunks[index]);
            int expected = BundledRecording.SamplesIn(index, Length) * sizeof(float);
            return bytes.Length == expected
                ? MemoryMarshal.Cast<byte, float>(bytes)
                : throw new InvalidDataException($"Chunk {index} of {recording.Name} has {bytes.Length} bytes and should have {expected}.");
        }
    }
}
