using System.Diagnostics.CodeAnalysis;
using BitFaster.Caching;
using BitFaster.Caching.Lru;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Recipes;

/// <summary>A recipe's files on this machine. A recording is decoded on demand, and the last few are kept. Thread-safe.</summary>
/// <param name="folder">The recipe's.</param>
public sealed class RecipeFiles(string folder) : IDisposable
{
    private const int RecordingsKept = 128;

    private readonly IScopedCache<(string Name, int? Channel), OpenRecording> _recordings =
        new ConcurrentLruBuilder<(string, int?), OpenRecording>().WithCapacity(RecordingsKept).AsScopedCache().Build();

    public string Folder => folder;

    /// <summary>The files for one clip. Its recordings stay open until that is disposed.</summary>
    public ClipFiles ForClip() => new(this);

    public void Dispose() => _recordings.Clear();

    /// <summary>One clip's hold on the files.</summary>
    [SuppressMessage("Design", "CA1034", Justification = "It is only ever had from its owner.")]
    public sealed class ClipFiles : ISceneFiles, IDisposable
    {
        private readonly RecipeFiles _all;
        private readonly Dictionary<(string Name, int? Channel), Lifetime<OpenRecording>> _held = [];

        internal ClipFiles(RecipeFiles all) => _all = all;

        public byte[] ReadAllBytes(string name)
        {
            using var files = new DiskSceneFiles(_all.Folder);
            return files.ReadAllBytes(name);
        }

        public Signal OpenRecording(string name, int? channel) => _held.GetOrAdd((name, channel), () =>
            _all._recordings.ScopedGetOrAdd((name, channel), _ => new(new OpenRecording(_all.Folder, name, channel)))).Value.Signal;

        public void Dispose()
        {
            foreach (Lifetime<OpenRecording> recording in _held.Values)
            {
                recording.Dispose();
            }
        }
    }

    private sealed class OpenRecording : IDisposable
    {
        private readonly DiskSceneFiles _files;

        public OpenRecording(string folder, string name, int? channel)
        {
            _files = new DiskSceneFiles(folder);
            try
            {
                Signal = _files.OpenRecording(name, channel);
            }
            catch
            {
                _files.Dispose();
                throw;
            }
        }

        public Signal Signal { get; }

        public void Dispose() => _files.Dispose();
    }
}
