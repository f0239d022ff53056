using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editing;

internal enum HandleKind
{
    Keyframe,

    /// <summary>An end of a line, or the centre of a circle or a spiral.</summary>
    Point,

    /// <summary>Where a circle or a spiral starts, which sets its radius and its first azimuth.</summary>
    Radius,
}

/// <summary>A point of a trajectory that can be dragged.</summary>
/// <param name="Path">Of the keyframe, of the point, or of the circle or the spiral.</param>
/// <param name="Value">What stands there.</param>
internal sealed record Handle(HandleKind Kind, string Label, KeyPath Path, Element Value, Vec3 Position)
{
    public string Id => Path.ToString();

    /// <summary>Null for a radius, which has no coordinates in the text.</summary>
    public KeyPath? PointPath => Kind switch { HandleKind.Keyframe => Path["position"], HandleKind.Point => Path, _ => null };

    public static IEnumerable<Handle> AllOf(Body body)
    {
        foreach ((int index, MapElement keyframe) in body.Keyframes.Cast<MapElement>().Index())
        {
            string label = $"keyframe at {keyframe["time"].AsNumber()} s";
            yield return new Handle(HandleKind.Keyframe, label, body.KeyframesPath[index], keyframe, keyframe["position"]!.AsPoint());
        }

        KeyPath trajectory = body.Path["trajectory"];
        if (body.Trajectory?["line"] is MapElement line)
        {
            yield return AtPoint("start of the line", trajectory["line"]["from"], line["from"]!);
            yield return AtPoint("end of the line", trajectory["line"]["to"], line["to"]!);
        }

        foreach (string shape in (string[])["circle", "spiral"])
        {
            if (body.Trajectory?[shape] is MapElement keys)
            {
                Vec3 start = body.Placement.Trajectory.At(0).Position;
                yield return AtPoint($"centre of the {shape}", trajectory[shape]["center"], keys["center"]!);
                yield return new Handle(HandleKind.Radius, $"start of the {shape}", trajectory[shape], keys, start);
            }
        }
    }

    private static Handle AtPoint(string label, KeyPath path, Element point) => new(HandleKind.Point, label, path, point, point.AsPoint());
}
