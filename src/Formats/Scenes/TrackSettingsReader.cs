using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Tracks;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads the keys beside a trajectory's `file`.</summary>
internal static class TrackSettingsReader
{
    public static IReadOnlyList<string> Keys { get; } = ["up", "axes", "bodyAxes", "scale", "rate", "body", "rotation"];

    public static TrackSettings Read(Section trajectory) => new(
        trajectory.OneOf("up", "axes") switch
        {
            ("up", var up) => up.Word("y", "z") == "y" ? TrackAxes.YUp : Basis.Identity,
            (_, var axes) => Axes(axes),
            null => null,
        },
        trajectory["bodyAxes"] is { } bodyAxes ? Axes(bodyAxes) : null,
        trajectory["scale"]?.Number(1e-6, 1000, "metres for each unit of the file"),
        trajectory["rate"]?.Number(0.001, 100_000, "frames a second"),
        trajectory["body"]?.Text("a name"),
        trajectory["rotation"]?.Word(Rotations.Kinds));

    private static Basis Axes(Field field)
    {
        const string Example = "[right, up, forward]";
        string[] words = Array.ConvertAll(field.Items(Example), item => item.Word([.. TrackAxes.Directions.Keys]));
        return words is [var x, var y, var z] && TrackAxes.Named(x, y, z) is var axes && TrackAxes.Handedness(axes) != 0
            ? axes
            : throw field.Mistake($"these are not three different axes; say where x, y and z point, as in {Example}.");
    }
}
