using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editing;

/// <summary>A listener or a source, with the keys that place it.</summary>
/// <param name="Keys">Empty for a listener that the scene does not mention.</param>
/// <param name="SourceIndex">Null for a listener.</param>
internal sealed record Body(string Name, KeyPath Path, MapElement Keys, Placement Placement, int? SourceIndex)
{
    public string Id => Path.ToString();

    public bool IsDiffuse { get; private init; }

    public KeyPath KeyframesPath => Path["trajectory"]["keyframes"];

    public IReadOnlyList<Element> Keyframes => (Trajectory?["keyframes"] as ListElement)?.Items ?? [];

    public MapElement? Trajectory => Keys["trajectory"] as MapElement;

    /// <summary>False beside a track that only turns it, as a head tracker's does.</summary>
    public bool HasPath => Trajectory is not null && (TrackFile is null || Placement.Trajectory is not FixedPosition);

    public string? WhyNotMovable =>
        IsDiffuse ? $"`{Name}` is diffuse, so it has no place."
        : HasPath && TrackFile is { } file ? $"`{Name}` follows the track in {file}, so it cannot be dragged; edit that file."
        : null;

    public string? WhyNotTurnable =>
        IsDiffuse ? WhyNotMovable
        : Keyframes.Any(keyframe => ((MapElement)keyframe)["orientation"] is not null) ? $"The keyframes turn `{Name}`; turn one of them."
        : TrackFile is { } file && Keys["orientation"] is null && !FacesAhead ? $"The track in {file} turns `{Name}`; edit that file."
        : null;

    private string? TrackFile => Trajectory?["file"].AsText();

    private bool FacesAhead => Placement.Facing is { IsFixed: true } facing && facing.At(0) == Orientation.Ahead;

    /// <summary>The scene's listener, any output's that has a place of its own, and the sources.</summary>
    public static IEnumerable<Body> AllOf(LoadedScene loaded)
    {
        Scene scene = loaded.Scene;
        MapElement KeysAt(KeyPath path) => path.Find(loaded.Root) as MapElement ?? Elements.Map();

        KeyPath listener = KeyPath.Root["listener"];
        yield return new Body("listener", listener, KeysAt(listener), scene.Listener.Placement, null);
        foreach (SceneOutput output in scene.Outputs)
        {
            KeyPath path = (output.Name == "" ? KeyPath.Root["output"] : KeyPath.Root["outputs"][output.Name])["listener"];
            MapElement keys = KeysAt(path);
            if ((keys["position"] ?? keys["trajectory"]) is not null)
            {
                string name = $"listener of {(output.Name == "" ? "the output" : output.Name)}";
                yield return new Body(name, path, keys, output.Listener!.Placement, null);
            }
        }

        foreach ((int index, Source source) in scene.Sources.Index())
        {
            KeyPath path = KeyPath.Root["sources"][index];
            yield return new Body(source.Name, path, KeysAt(path), source.Placement, index) { IsDiffuse = source.IsDiffuse };
        }
    }
}
