using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Storage;

namespace RenderFarm.Client.Bundles;

/// <summary>Bundles a recipe with just the files that some of its clips use. It holds their names, and none of their sound.</summary>
public sealed class RecipeBundler
{
    private readonly RecipeFiles _files;
    private readonly CancellationToken _cancel;
    private readonly Dictionary<BlobId, Func<byte[]>> _blobs = [];
    private readonly OrderedDictionary<string, BundledFile> _wholeFiles = [];
    private readonly OrderedDictionary<(string Name, int? Channel), BundledRecording> _recordings = [];
    private readonly OrderedDictionary<string, string> _unreadable = [];

    private RecipeBundler(RecipeFiles files, CancellationToken cancel) => (_files, _cancel) = (files, cancel);

    /// <param name="files">Must stay open until the upload is over.</param>
    /// <exception cref="InputException">The recipe is wrong.</exception>
    public static SceneUpload Bundle(ClipDrawer drawer, int firstClip, int endClip, RecipeFiles files, CancellationToken cancel)
    {
        var bundler = new RecipeBundler(files, cancel);
        drawer.VisitFiles(firstClip, endClip, () => new BundledFiles(bundler), cancel);
        string name = Path.GetFileName(drawer.Recipe.FileName);
        var bundle = new SceneBundle(
            SceneBundle.RecipeFormat, name, drawer.Recipe.Text, [.. bundler._wholeFiles.Values], [.. bundler._recordings.Values])
        {
            Corpus = bundler.AddWhole(drawer.Corpus.ToBytes()),
            Unreadable = bundler._unreadable,
        };
        return new SceneUpload(bundler.AddWhole(bundle.ToBytes()), bundler._blobs);
    }

    private BlobId AddWhole(byte[] content)
    {
        BlobId id = BlobId.Of(content);
        _blobs[id] = () => content;
        return id;
    }

    private void AddFile(string name, byte[] content)
    {
        if (!_wholeFiles.ContainsKey(name))
        {
            _wholeFiles[name] = new BundledFile(name, BlobId.Of(content));
            _blobs[_wholeFiles[name].Blob] = () => Reading(files => files.ReadAllBytes(name));
        }
    }

    private void AddRecording(string name, int? channel, Signal signal)
    {
        if (_recordings.ContainsKey((name, channel)))
        {
            return;
        }

        BlobId[] ids = [.. Enumerable.Range(0, (int)BundledRecording.ChunksFor(signal.Length))
            .Select(chunk => BlobId.Of(SceneBundler.ReadChunk(signal, chunk, _cancel)))];
        foreach ((int chunk, BlobId id) in ids.Index())
        {
            _blobs[id] = () => Reading(files => SceneBundler.ReadChunk(files.OpenRecording(name, channel), chunk, _cancel));
        }

        _recordings[(name, channel)] = new BundledRecording(name, channel, signal.SampleRate, signal.Length, ids);
    }

    private byte[] Reading(Func<ISceneFiles, byte[]> read)
    {
        using RecipeFiles.ClipFiles files = _files.ForClip();
        return read(files);
    }

    /// <summary>One clip's files, each of which joins the bundle as it is asked for.</summary>
    private sealed class BundledFiles(RecipeBundler bundler) : ISceneFiles, IDisposable
    {
        private readonly RecipeFiles.ClipFiles _files = bundler._files.ForClip();

        public byte[] ReadAllBytes(string name)
        {
            byte[] content = Noting(name, () => _files.ReadAllBytes(name));
            bundler.AddFile(name, content);
            return content;
        }

        public Signal OpenRecording(string name, int? channel)
        {
            Signal signal = Noting(name, () => _files.OpenRecording(name, channel));
            bundler.AddRecording(name, channel, signal);
            return signal;
        }

        public void Dispose() => _files.Dispose();

        private T Noting<T>(string name, Func<T> open)
        {
            try
            {
                return open();
            }
            catch (InputException error)
            {
                bundler._unreadable[name] = error.Message;
                throw;
            }
        }
    }
}
