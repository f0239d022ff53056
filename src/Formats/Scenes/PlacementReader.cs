using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Tracks;

namespace RenderFarm.Formats.Scenes;

/// <summary>Reads the `position`, `trajectory` and `orientation` of a listener or a source.</summary>
internal sealed class PlacementReader(ISceneFiles files, double speedOfSound)
{
    private const double SlowestSpeed = 1e-6;

    /// <summary>Tracks that were read before, since many sources may follow one.</summary>
    private readonly Dictionary<(string Name, TrackSettings Settings), Track> _tracks = [];

    /// <param name="who">The owner, as a message names it.</param>
    /// <param name="viewer">A position may be stated as it sees it at time 0.</param>
    public Placement ReadSource(Section owner, string who, Placement viewer)
    {
        Placement placement = Read(owner, who, viewer, out bool isPlaced);
        return isPlaced ? placement : throw owner.Missing($"{who} has no place; give it a `position`, or a `trajectory` with positions.");
    }

    /// <param name="isPlaced">False if the keys say only which way it faces. It is then at the origin.</param>
    public Placement Read(Section owner, string who, Placement? viewer, out bool isPlaced)
    {
        Motion motion = owner["trajectory"] is { } moving ? Moving(moving, who) : new Motion(null, null);
        if (motion.Path is not null)
        {
            owner.OneOf("position", "trajectory");
        }

        Vec3? position = viewer is null
            ? owner["position"]?.Point()
            : owner["position"]?.PointOrPolar(viewer.Trajectory.At(0).Position, viewer.OrientationAt(0));
        isPlaced = motion.Path is not null || position is not null;
        Trajectory trajectory = motion.Path ?? new FixedPosition(position ?? Vec3.Zero);
        OrientationTrack? turns = motion.Turns;
        if (motion.IsFromFile && turns is not null && owner["orientation"] is { } stated)
        {
            stated.Warn("this is used, and the orientation in the trajectory's file is not; remove it to follow the file's.");
            turns = null;
        }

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

    private static OrientationTrack? Turns(List<TrackPoint> points)
    {
        (double, Orientation)[] turns =
            [.. points.Where(point => point.Orientation is not null).Select(point => (point.Time, point.Orientation!.Value))];
        return turns is [] ? null : new OrientationTrack(turns);
    }

    private Motion Moving(Field field, string who)
    {
        string[] kinds = ["line", "circle", "spiral", "keyframes", "file"];
        Section section = field.Section([.. kinds, "interpolation", .. TrackSettingsReader.Keys]);
        (string kind, Field value) = section.OneOf(kinds)
            ?? throw section.Missing($"the trajectory is empty; give one of: {string.Join(", ", kinds)}.");
        if (kind == "file")
        {
            TrackSettings settings = TrackSettingsReader.Read(section);
            Track track = value.File(name => _tracks.GetOrAdd((name, settings), () =>
            {
                Track read = TrackReader.Read(name, files.ReadAllBytes, settings);
                value.Warn(read.Warnings);
                return read;
            }));
            Trajectory? path = track.HasPositions ? Through(track.Points, section, value, who) : null;
            return new Motion(path, Turns(track.Points), IsFromFile: true);
        }

        foreach (string key in TrackSettingsReader.Keys)
        {
            section[key]?.Report("this describes a `file`, and there is none; remove it.");
        }

        if (kind == "keyframes")
        {
            List<TrackPoint> points = Keyframes(value);
            return new Motion(Through(points, section, value, who), Turns(points));
        }

        section["interpolation"]?.Report($"this applies to `keyframes` and `file`, not to a {kind}; remove it.");
        return new Motion(kind switch { "line" => Line(value, who), "circle" => Circle(value, who), _ => Spiral(value, who) }, null);
    }

    private Trajectory Through(List<TrackPoint> points, Section section, Field field, string who)
    {
        KeyframeInterpolation interpolation =
            section.Optional("interpolation", choice => choice.Choice<KeyframeInterpolation>(), KeyframeInterpolation.Spline);
        return points is [var only]
            ? new FixedPosition(only.Position)
            : Checked(new KeyframeTrajectory(points.ConvertAll(point => (point.Time, point.Position)), interpolation), field, who);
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

    /// <param name="Path">Null if the trajectory gives no positions, as with a head tracker's angles.</param>
    private sealed record Motion(Trajectory? Path, OrientationTrack? Turns, bool IsFromFile = false);
}
