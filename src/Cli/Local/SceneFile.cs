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
        : this(path, TextFile.Read(path), DiskSceneFiles.Beside(path), files => files, Output.Warning)
    {
    }

    /// <param name="files">They are disposed with this.</param>
    /// <param name="overlay">Gives what the scene is really read with.</param>
    public SceneFile(string name, string text, DiskSceneFiles files, Func<ISceneFiles, ISceneFiles> overlay, Action<string> warn)
    {
        _path = name;
        Files = files;
        try
        {
            Scene = SceneReader.Read(text, name, overlay(files), warning =>
            {
                Warnings.Add(warning);
                warn(warning);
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

    /// <summary>The output that --for names, or the first.</summary>
    public SceneOutput OutputNamed(string? name) =>
        name is null ? Scene.AllOutputs[0]
        : !Scene.HasNamedOutputs ? throw new InputException($"{_path}: the scene has no `outputs` to choose from; leave --for out.")
        : Scene.Outputs.FirstOrDefault(output => output.Name == name) ?? throw new InputException(
            $"{_path}: no output is called `{name}`; {Spelling.Suggest(name, [.. Scene.Outputs.Select(output => output.Name)])}");

    /// <summary>The scene with that output's listener, layout, sources and part.</summary>
    public Scene HeardAt(string? output) => Scene.HeardAt(OutputNamed(output));

    /// <summary>The source that --source names, or the only one that has a place.</summary>
    /// <param name="heard">The scene as one of its outputs has it.</param>
    public Source Source(Scene heard, string? name)
    {
        Source[] placed = [.. heard.Sources.Where(source => !source.IsDiffuse)];
        string[] names = Array.ConvertAll(placed, source => source.Name);
        if (placed is [] || heard.Sources.Any(source => source.IsDiffuse && source.Name == name))
        {
            throw new InputException($"{_path}: a diffuse source has no paths and no response; choose a source that has a place.");
        }

        string among = heard.Sources.Count < Scene.Sources.Count ? " in this output" : "";
        return name is null
            ? placed is [var only] ? only
            : throw new InputException($"{_path}: the scene has {names.Length} sources; with --source, {Spelling.Suggest("", names)}")
            : Array.Find(placed, source => source.Name == name)
                ?? throw new InputException($"{_path}: no source{among} is called `{name}`; {Spelling.Suggest(name, names)}");
    }

    /// <summary>Checks --from and --to, which count to the nearest sample.</summary>
    public void RequireStretch(double? from, double? to)
    {
        double first = Math.Round((from ?? 0) * Scene.SampleRate);
        double end = to is { } seconds ? Math.Round(seconds * Scene.SampleRate) : Scene.Frames;
        if (Math.Max(first + 1, end) > Scene.Frames)
        {
            throw new InputException($"{_path}: the scene ends at {Scene.Duration:0.######} s; choose --from and --to within it.");
        }

        if (first >= end)
        {
            throw new InputException($"{_path}: there is no sample from {from ?? 0} to {to} s; make --to later than --from.");
        }
    }

    /// <summary>The instant that --time names. Past its duration, nothing has checked that the scene stays in its room.</summary>
    public double Time(double? time) => time > Scene.Duration
        ? throw new InputException($"{_path}: the scene ends at {Scene.Duration:0.###} s; choose a --time within it.")
        : time ?? 0;

    public void Dispose() => Files.Dispose();
}
