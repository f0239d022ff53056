using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Recipes;

/// <summary>Draws positions and walks in a room.</summary>
/// <param name="shape">Is asked only if a place is drawn, since a model takes a while to read.</param>
/// <param name="duration">The scene's, if it states one.</param>
internal sealed class PlaceDraws(Chance chance, Lazy<RoomShape> shape, double? duration)
{
    private const double UsualMargin = 0.5;
    private const int MaxTries = 2000;
    private const int MaxKeyframes = 100_000;

    /// <summary>Positions are written to the micrometre, and must keep their margin then too.</summary>
    private const double Rounding = 2e-6;

    public Element Anywhere(Field field) =>
        Written(field.Line, Point(Region.Of(field.Section("margin", "height"), shape.Value), _ => true));

    /// <summary>Straight legs at one speed, from one place to the next, all through the scene.</summary>
    public Element Wander(Field field)
    {
        Section keys = field.Section("speed", "margin", "height");
        var region = Region.Of(keys, shape.Value);
        double speed = keys.Optional("speed", value => value.Number(0.001, 300, "metres per second"), 1);
        double end = duration ?? throw field.Mistake("a walk never ends; give the scene a `duration`.");
        Vec3 here = Point(region, _ => true);
        List<Element> keyframes = [Keyframe(field.Line, 0, here)];
        for (double time = 0; time < end;)
        {
            Vec3 from = here;
            here = Point(region, to => IsClearLeg(from, to, speed, region.Margin));
            time += (here - from).Length / speed;
            keyframes.Add(keyframes.Count < MaxKeyframes
                ? Keyframe(field.Line, time, here)
                : throw field.Mistake($"the walk would have over {MaxKeyframes} legs; make it slower or the scene shorter."));
        }

        return new MapElement(field.Line, [])
            .With("interpolation", new ScalarElement(field.Line, "linear"))
            .With("keyframes", new ListElement(field.Line, keyframes));
    }

    private static ListElement Written(int line, Vec3 point) =>
        new(line, [Chance.Written(line, point.X, 1), Chance.Written(line, point.Y, 1), Chance.Written(line, point.Z, 1)]);

    private static MapElement Keyframe(int line, double time, Vec3 position) =>
        new MapElement(line, []).With("time", Chance.Written(line, time, 1)).With("position", Written(line, position));

    /// <summary>A leg takes at least a hundredth of a second, so that rounding its times does not change its speed.</summary>
    private bool IsClearLeg(Vec3 from, Vec3 to, double speed, double margin) => (to - from).Length > 0.01 * speed
        && (shape.Value is Shoebox
            || new LineTrajectory(from, to, speed).LeavesAt(point => shape.Value.Clearance(point) - margin, double.MaxValue) is null);

    /// <summary>Points of the box are drawn until one is in the room, which leaves all of the room equally likely.</summary>
    private Vec3 Point(Region region, Func<Vec3, bool> isWanted)
    {
        for (int tries = 0; tries < MaxTries && region.IsPossible; tries++)
        {
            double Along(int axis) => chance.Uniform(region.Low[axis], region.High[axis]);
            var point = new Vec3(Along(0), Along(1), Along(2));
            if (shape.Value.Clearance(point) >= region.Margin - (Rounding / 2) && isWanted(point))
            {
                return point;
            }
        }

        throw region.Field.Reject(
            $"no place was found that is {region.Margin:0.###} m from every surface, floor and ceiling included, and within any `height`; "
            + "make the margin smaller, or the room larger.");
    }

    private sealed record Region(Field Field, double Margin, Vec3 Low, Vec3 High)
    {
        public bool IsPossible => Low.X <= High.X && Low.Y <= High.Y && Low.Z <= High.Z;

        public static Region Of(Section keys, RoomShape shape)
        {
            double margin = keys.Optional("margin", value => value.Number(0, SceneLimits.RoomMetres, "metres"), UsualMargin) + Rounding;
            (double lowest, double highest) = keys.Optional("height", Heights, (double.MinValue, double.MaxValue));
            var inset = new Vec3(margin, margin, margin);
            (Vec3 low, Vec3 high) = (shape.Bounds.Low + inset, shape.Bounds.High - inset);
            return new Region(keys.Whole, margin, low with { Z = Math.Max(low.Z, lowest) }, high with { Z = Math.Min(high.Z, highest) });
        }

        private static (double, double) Heights(Field field) =>
            field.Element is not ListElement ? (field.Coordinate(), field.Coordinate())
            : field.Items("") is [var low, var high] ? (low.Coordinate(), high.Coordinate())
            : throw field.Mistake($"{field.Shown} is not a range; write it as [low, high], or give one height.");
    }
}
