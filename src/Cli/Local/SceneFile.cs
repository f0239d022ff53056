using RenderFarm.Acoustics.Scenes;
using RenderFarm.Cli.Terminal;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Local;

/// <summary>A scene on this machine, with its recordings held open.</summary>
internal sealed class SceneFile : IDisposable
{
    private readonly string _path;

    public SceneFile(string path)
    {
        _path = path;
        string text = TextFile.Read(path);
        Files = DiskSceneFiles.Beside(path);
        try
        {
            Scene = SceneReader.Read(text, path, Files, warning =>
            {
                Warnings.Add(warning);
                Output.Warning(warning);
            });
        }
        catch
        {
            Files.Dispose();
            throw;
        }
    }

    public Scene Scene { get; }

    public DiskSceneFiles Files { get; }

    /// <summary>They have been shown already.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The source that --source names, or the only one.</summary>
    public Source Source(string? name)
    {
        string[] names = [.. Scene.Sources.Select(source => source.Name)];
        return name is null
            ? Scene.Sources is [var only] ? only
            : throw new InputException($"{_path}: the scene has {names.Length} sources; with --source, {Spelling.Suggest("", names)}")
            : Scene.Sources.FirstOrDefault(source => source.Name == name)
                ?? throw new InputException($"{_path}: no source is called `{name}`; {Spelling.Suggest(name, names)}");
    }

    /// <summary>The instant that --time names. Past its duration, nothing has checked that the scene stays in its room.</summary>
    public double Time(double? time) => time > Scene.Duration
        ? throw new InputException($"{_path}: the scene ends at {Scene.Duration:0.###} s; choose a --time within it.")
        : time ?? 0;

    public void Dispose() => Files.Dispose();
}
