using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Responses;

namespace RenderFarm.Formats.Scenes;

/// <summary>A scene's files on this machine. Its recordings can be read until this is disposed.</summary>
/// <param name="folder">What relative names start from: the scene file's folder.</param>
public sealed class DiskSceneFiles(string folder) : ISceneFiles, IDisposable
{
    private readonly Dictionary<(string Path, int? Channel), Signal> _recordings = [];
    private readonly Dictionary<string, PcmFile> _audio = [];
    private readonly List<Stream> _streams = [];
    private readonly HashSet<string> _paths = [];

    /// <summary>For the scene in a file.</summary>
    public static DiskSceneFiles Beside(string scenePath)
    {
        string path = Path.GetFullPath(scenePath);
        var files = new DiskSceneFiles(Path.GetDirectoryName(path) ?? path);
        files._paths.Add(RealPath(path));
        return files;
    }

    public byte[] ReadAllBytes(string name)
    {
        string path = Resolve(name);
        return Directory.Exists(path) ? WavFolder.Archive(path, name) : InputFile.ReadAllBytes(path, name, SceneLimits.FileBytes);
    }

    public Signal OpenRecording(string name, int? channel)
    {
        string path = Resolve(name);
        if (!_audio.TryGetValue(path, out PcmFile? file))
        {
            _streams.Add(InputFile.Open(path, name));
            file = AudioFile.Open(_streams[^1], name, path);
            _audio[path] = file;
            _streams.Add(file.Stream);
        }

        return _recordings.GetOrAdd((path, channel), () => new Recording(file, name, channel));
    }

    /// <exception cref="InputException">Writing to the path would replace one of the files that were read.</exception>
    public void RequireNotAnInput(string outputPath)
    {
        if (_paths.Contains(RealPath(Path.GetFullPath(outputPath))))
        {
            throw new InputException($"{outputPath}: the scene reads this file, so the result cannot replace it; name another with -o.");
        }
    }

    /// <summary>When the scene, or any file that it has read, was last written.</summary>
    public DateTime LastChangeUtc() => _paths
        .SelectMany(path => Directory.Exists(path) ? [path, .. Directory.GetFiles(path, "*", SearchOption.AllDirectories)] : new[] { path })
        .Select(File.GetLastWriteTimeUtc).DefaultIfEmpty().Max();

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());

    /// <summary>A full path with every link in it followed.</summary>
    private static string RealPath(string path)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>The path as it is, unless nothing is there and exactly one thing differs from it only in letter case.</summary>
    private static string InAnyCase(string path)
    {
        if (Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent
            || InAnyCase(parent) is var found && !Directory.Exists(found))
        {
            return path;
        }

        string[] matches = [.. Directory.EnumerateFileSystemEntries(found, "*", new EnumerationOptions())
            .Where(entry => Path.GetFileName(entry).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase))];
        return matches is [var only] ? only : Path.Combine(found, Path.GetFileName(path));
    }

    private string Resolve(string name)
    {
        if (name.Contains('\0'))
        {
            throw new InputException($"{name}: a file name cannot hold a null character; remove it.");
        }

        // A scene written on Windows, where neither the slashes nor the letter case matter, works anywhere.
        string path = InAnyCase(Path.GetFullPath(Path.Combine(folder, name.Replace('\\', '/'))));
        if (Path.Exists(path))
        {
            _paths.Add(RealPath(path));
        }

        return path;
    }
}
