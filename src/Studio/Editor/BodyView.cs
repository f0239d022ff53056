using RenderFarm.Acoustics.Motion;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Editing;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editor;

/// <param name="Pose">Its position, and for a keyframe the yaw and the pitch too.</param>
/// <param name="Seconds">Null unless it is a keyframe.</param>
internal sealed record HandleView(string Id, string Kind, string Label, int Line, double[] Pose, double? Seconds, string? WhyNotTurnable);

/// <summary>A listener or a source, as the page draws it.</summary>
/// <param name="Line">In the text; 0 for a listener that the text does not mention.</param>
/// <param name="Route">All of its trajectory that the scene has time for. Empty if it stands still.</param>
/// <param name="HandlesLeftOut">How many of the last keyframes are not among the <paramref name="Handles"/>.</param>
internal sealed record BodyView(
    string Id,
    string Name,
    int? Source,
    int Line,
    bool IsDiffuse,
    bool IsStill,
    bool TakesKeyframes,
    double[] Pose,
    double[][] Route,
    HandleView[] Handles,
    int HandlesLeftOut,
    string? WhyNotMovable,
    string? WhyNotTurnable)
{
    private const int MaxHandles = 500;

    public static BodyView Of(Body body, double sceneSeconds, int routePoints)
    {
        Trajectory trajectory = body.Placement.Trajectory;
        double end = Math.Clamp(trajectory.SeenAllBy, 0, sceneSeconds);
        IEnumerable<double> times = Enumerable.Range(0, trajectory.TopSpeed > 0 ? routePoints : 0).Select(i => end * i / (routePoints - 1));
        Element? place = body.Keys["position"] ?? body.Keys["trajectory"];
        return new BodyView(
            body.Id,
            body.Name,
            body.SourceIndex,
            (place ?? body.Keys).Line,
            body.IsDiffuse,
            body.Placement.IsStill,
            TakesKeyframes: !body.IsDiffuse && (body.Trajectory is null || body.Keyframes.Count > 0),
            Coordinates.PoseAt(body.Placement, 0),
            [.. times.Select(time => Coordinates.Of(trajectory.At(time).Position))],
            [.. Handle.AllOf(body).Take(MaxHandles).Select(handle => Of(body, handle))],
            Math.Max(body.Keyframes.Count - MaxHandles, 0),
            body.WhyNotMovable,
            body.WhyNotTurnable);
    }

    private static HandleView Of(Body body, Handle handle)
    {
        double? seconds = handle.Kind == HandleKind.Keyframe ? ((MapElement)handle.Value)["time"].AsNumber() : null;
        double[] pose = seconds is null ? Coordinates.Of(handle.Position) : Coordinates.PoseAt(body.Placement, seconds.Value);
        string kind = handle.Kind.ToString().ToLowerInvariant();
        return new HandleView(handle.Id, kind, handle.Label, handle.Value.Line, pose, seconds, PlacementEdits.WhyNotTurnable(body, handle));
    }
}
