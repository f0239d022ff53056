using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Studio.Scenes;

/// <summary>Reads the page's texts as `render` would read the file, and keeps the last few for the page to ask about.</summary>
internal sealed class SceneLoader(string name, string folder) : IDisposable
{
    private const int MaxKept = 6;

    /// <summary>Held while a scene is read, which can take seconds, since the named files serve one reader at a time.</summary>
    private readonly Lock _reading = new();

    private readonly Lock _gate = new();

    /// <summary>The one used last comes last.</summary>
    private readonly List<LoadResult> _kept = [];

    private NamedFiles _files = new(folder);
    private int _filesVersion;

    /// <summary>Goes up when a file that a text has named changes, appears or goes.</summary>
    public int FilesVersion => CurrentFiles().Version;

    public LoadResult Load(string text)
    {
        lock (_reading)
        {
            (NamedFiles files, int version) = CurrentFiles();
            return Use(kept => kept.FilesVersion == version && kept.Loaded!.Text == text) ?? Read(text, files, version);
        }
    }

    /// <summary>Null if it is no longer kept.</summary>
    public LoadedScene? Find(string id) => Use(kept => kept.Loaded!.Id == id)?.Loaded;

    public void Dispose() => _files.Dispose();

    private (NamedFiles Files, int Version) CurrentFiles()
    {
        lock (_gate)
        {
            if (_files.HaveChanged)
            {
                // An earlier scene may still be playing from the old files, so they close when they are collected.
                _files = new NamedFiles(folder);
                _filesVersion++;
            }

            return (_files, _filesVersion);
        }
    }

    private LoadResult? Use(Predicate<LoadResult> matches)
    {
        lock (_gate)
        {
            LoadResult? found = _kept.Find(matches);
            if (found is not null)
            {
                _kept.RemoveAll(kept => ReferenceEquals(kept, found));
                _kept.Add(found);
            }

            return found;
        }
    }

    private LoadResult Read(string text, NamedFiles files, int filesVersion)
    {
        List<SceneMessage> messages = [];
        Scene scene;
        try
        {
            scene = SceneReader.Read(text, name, files, warning => messages.Add(SceneMessage.Parse(warning, name, isWarning: true)));
        }
        catch (InputException error)
        {
            messages.InsertRange(0, error.Message.Split('\n').Select(line => SceneMessage.Parse(line, name, isWarning: false)));
            return new LoadResult(null, messages, filesVersion);
        }

        var root = (MapElement)DocumentParser.Parse(text, name);
        var head = new Lazy<Head>(() => scene.Listener.Head ?? ReadHead(root, scene, files));
        lock (_gate)
        {
            IEnumerable<LoadedScene> earlier = _kept.Where(kept => kept.FilesVersion == filesVersion).Select(kept => kept.Loaded!);
            var loaded = new LoadedScene($"{Guid.NewGuid():N}", name, text, root, RoomReuse.Apply(scene, root, earlier), head);
            _kept.Add(new LoadResult(loaded, messages, filesVersion));
            _kept.RemoveRange(0, Math.Max(_kept.Count - MaxKept, 0));
            return _kept[^1];
        }
    }

    /// <summary>The scene's reader leaves the head unread where no output has ears.</summary>
    private Head ReadHead(MapElement root, Scene scene, NamedFiles files)
    {
        var problems = new Problems(name);
        Field? listener = root["listener"] is { } stated ? new Field(stated, stated.Line, "listener", problems) : null;
        lock (_reading)
        {
            Section? keys = StatedListener.Read(listener, new PlacementReader(files, scene.Air.SpeedOfSound)).Section;
            Head? head = HeadReader.Read(keys, keys, files, scene.SampleRate, scene.Air, needed: true);
            return head is not null && problems.Count == 0 ? head : throw problems.Report();
        }
    }
}
