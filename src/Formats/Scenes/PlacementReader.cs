using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads the `position`, `trajectory` and `orientation` of a listener or a source.</summary>
internal sealed class PlacementReader(ISceneFiles files, double speedOfSound)
{
    private const double SlowestSpeed = 1e-6;

    /// <summary>Tracks that were read before, since many sources may follow one.</summary>
    private readonly Dictionary<string, List<TrackPoint>> _tracks = [];

    /// <param name="who">The owner, as a message names it.</param>
    /// <param name="byDefault">The position if none is given; null if one must be.</param>
    /// <param name="viewer">If given, a position may be stated as it sees it at time 0.</param>
    public Placement Read(Section owner, string who, Vec3? byDefault, Placement? viewer = null)
    {
        (Trajectory trajectory, OrientationTrack? turns) = owner.OneOf("position", "trajectory") switch
        {
            ("position", var field) when viewer is not null =>
                (new FixedPosition(field.PointOrPolar(viewer.Trajectory.At(0).Position, viewer.OrientationAt(0))), null),
            ("position", var field) => (new FixedPosition(field.Point()), null),
            (_, var field) => Moving(field, who),
            null => (new FixedPosition(byDefault ?? throw owner.Missing($"{who} has no place; give it a `position` or a `trajectory`.")),
                null),
        };

        return owner["orientation"] switch
        {
            null => turns is null ? new Placement(trajectory) : new Placement(trajectory, turns),
            var field when turns is not null => throw field.Reject("the trajectory gives an orientation too; keep one of the two."),
            { Element: MapElement } field => new Placement(trajectory, OrientationTrack.Fixed(field.Angles())),
            var field when !field.Is("forward") =>
                throw field.Reject($"{field.Shown} is not an orientation; write `forward` or {{yaw: 90}}."),
            var field when trajectory.TopSpeed == 0 =>
                throw field.Reject($"`forward` is the way of travel, but {who} stands still; write {{yaw: 0}}."),
            _ => new Placement(trajectory, Facing: null),
        };
    }

    private static double Radius(Field field, double min) => field.Number(min, SceneLimits.Metres, "metres");

    private static List<TrackPoint> Keyframes(Field list)
    {
        var points = new List<TrackPoint>();
        foreach (Field item in list.Items("[{time: 0, position: [x, y, z]}, ...]"))
        {
            Section keyframe = item.Section("time", "position", "orientation");
            Field time = keyframe.Required("time", "0");
            var point = new TrackPoint(
                time.Number(-SceneLimits.Seconds, SceneLimits.Seconds, "seconds"),
                keyframe.Required("position", "[x, y, z]").Point(), keyframe["orientation"]?.Angles());
            if (points is [.., var last] && Knots.CheckRising(last.Time, point.Time) is { } problem)
            {
                throw time.Reject(problem);
            }

            points.Add(point);
        }

        return points is [] ? throw list.Reject("the list is empty; give at least one keyframe.") : points;
    }

    private (Trajectory, OrientationTrack?) Moving(Field field, string who)
    {
        string[] kinds = ["line", "circle", "spiral", "keyframes", "file"];
        Section section = field.Section([.. kinds, "interpolation"]);
        (string kind, Field value) = section.OneOf(kinds)
            ?? throw section.Missing($"the trajectory is empty; give one of: {string.Join(", ", kinds)}.");
        if (kind is "keyframes" or "file")
        {
            List<TrackPoint> points = kind == "file" ? value.File(Track) : Keyframes(value);
            return Through(points, section.Optional(
                "interpolation", choice => choice.Choice<KeyframeInterpolation>(), KeyframeInterpolation.Spline), value, who);
        }

        section["interpolation"]?.Report($"this applies to `keyframes` and `file`, not to a {kind}; remove it.");
        return (kind switch { "line" => Line(value, who), "circle" => Circle(value, who), _ => Spiral(value, who) }, null);
    }

    private List<TrackPoint> Track(string name) => _tracks.GetOrAdd(name, () => TrackReader.Read(files.ReadAllBytes(name), name));

    private (Trajectory, OrientationTrack?) Through(List<TrackPoint> points, KeyframeInterpolation interpolation, Field field, string who)
    {
        (double, Orientation)[] turns =
            [.. points.Where(point => point.Orientation is not null).Select(point => (point.Time, point.Orientation!.Value))];
        OrientationTrack? track = turns is [] ? null : new OrientationTrack(turns);
        if (points is [var only])
        {
            return (new FixedPosition(only.Position), track);
        }

        var trajectory = new KeyframeTrajectory(points.ConvertAll(point => (point.Time, point.Position)), interpolation);
        return (Checked(trajectory, field, who), track);
    }

    private Trajectory Line(Field field, string who)
    {
        Section line = field.Section("from", "to", "speed");
        (Vec3 from, Vec3 to) = (line.Required("from", "[x, y, z]").Point(), line.Required("to", "[x, y, z]").Point());
        return AtSpeed(line, who, speed => new LineTrajectory(from, to, speed));
    }

    private Trajectory Circle(Field field, string who)
    {
        Section circle = field.Section("center", "radius", "speed", "startAzimuth");
        Vec3 center = circle.Required("center", "[x, y, z]").Point();
        double radius = Radius(circle.Required("radius", "2"), 0.001);
        double startAzimuth = circle.Optional("startAzimuth", Quantities.Angle, 0);
        return AtSpeed(circle, who, speed => new CircleTrajectory(center, radius, speed, startAzimuth));
    }

    private Trajectory Spiral(Field field, string who)
    {
        Section spiral = field.Section("center", "radius", "endRadius", "climb", "turns", "speed", "startAzimuth");
        double radius = Radius(spiral.Required("radius", "1"), 0);
        double endRadius = spiral.Optional("endRadius", end => Radius(end, 0), radius);
        if (Math.Max(radius, endRadius) < 0.001)
        {
            throw field.Reject("the spiral has no width; give it a `radius` or an `endRadius`, or use a `line`.");
        }

        Vec3 center = spiral.Required("center", "[x, y, z]").Point();
        double climb = spiral.Optional("climb", Quantities.Coordinate, 0);
        double turns = spiral.Required("turns", "4").Number(0.001, 10_000, "");
        double startAzimuth = spiral.Optional("startAzimuth", Quantities.Angle, 0);
        return AtSpeed(spiral, who, speed => new SpiralTrajectory(center, radius, endRadius, climb, turns, speed, startAzimuth));
    }

    private Trajectory AtSpeed(Section shape, string who, Func<double, Trajectory> make)
    {
        Field field = shape.Required("speed", "1.5");
        double speed = field.Number(-1_000_000, 1_000_000, "metres per second");
        return Math.Abs(speed) < SlowestSpeed
            ? throw field.Reject($"{who} would not move; give a speed, or a `position` in place of the trajectory.")
            : Checked(make(speed), field, who);
    }

    private Trajectory Checked(Trajectory trajectory, Field field, string who) =>
        (trajectory.Defect ?? MotionRules.CheckSpeed(who, trajectory, speedOfSound)) is { } problem
            ? throw field.Reject(problem)
            : trajectory;
}
