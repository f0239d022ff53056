using System.Collections.Concurrent;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Studio.Scenes;

/// <summary>The files that a scene names. They stay open from one edit to the next, so a compressed recording is decoded once.</summary>
internal sealed class NamedFiles(string folder) : ISceneFiles, IDisposable
{
    private readonly DiskSceneFiles _disk = new(folder);

    /// <summary>Each file as it was when it was first asked for, those that were missing too.</summary>
    private readonly ConcurrentDictionary<string, (DateTime, long)> _stamps = [];

    public bool HaveChanged => _stamps.Any(file => StampOf(file.Key) != file.Value);

    public byte[] ReadAllBytes(string name) => _disk.ReadAllBytes(Watched(name));

    public Signal OpenRecording(string name, int? channel) => _disk.OpenRecording(Watched(name), channel);

    public void Dispose() => _disk.Dispose();

    private string Watched(string name)
    {
        _stamps.GetOrAdd(name, StampOf);
        return name;
    }

    private (DateTime Written, long Length) StampOf(string name)
    {
        try
        {
            var file = new FileInfo(Path.Combine(folder, name.Replace('\\', '/')));
            FileSystemInfo target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!;
            return (target.LastWriteTimeUtc, target is FileInfo { Exists: true } found ? found.Length : -1);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The scene's reader says what is wrong with the name.
            return default;
        }
    }
}
