using System.ComponentModel;

namespace RenderFarm.Acoustics.Geometry;

public static class FloorPlan
{
    public const int MaxCorners = 500;

    /// <summary>Another name for <see cref="MaxCorners"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostCorners = MaxCorners;

    /// <summary>Walls closer than this many metres touch.</summary>
    private const double Touching = 1e-3;

    /// <summary>The room over a simple polygon of either winding. Wall n runs from corner n to the next.</summary>
    /// <exception cref="ShapeException">The polygon is not simple.</exception>
    public static Polyhedron Extrude(IReadOnlyList<(double X, double Y)> corners, double height)
    {
        // Drawing programs close a polygon by repeating its first corner.
        bool repeatsFirst = corners is [var first, _, .., var last] && first == last;
        Vec3[] floor = [.. corners.SkipLast(repeatsFirst ? 1 : 0).Select(corner => new Vec3(corner.X, corner.Y, 0))];
        RequireSimple(floor);
        if (!(height > 0) || !floor.All(corner => corner.IsFinite))
        {
            throw new ShapeException("its height is not over 0, or a corner is not finite; give them in metres.");
        }

        // As listed here, the faces look into the air if the plan runs counter-clockwise.
        var up = new Vec3(0, 0, height);
        Face[] faces =
        [
            new Face(floor, "floor"),
            new Face([.. floor.Select(corner => corner + up).Reverse()], "ceiling"),
            .. floor.Zip([.. floor[1..], floor[0]])
                .Select((side, i) => new Face([side.First + up, side.Second + up, side.Second, side.First], $"wall{i}")),
        ];
        if (Polygon.AreaVector(floor).Z < 0)
        {
            faces = Array.ConvertAll(faces, face => face with { Corners = [.. face.Corners.Reverse()] });
        }

        return new Polyhedron(faces, point => point.Z > 0 && point.Z < height && Polygon.Contains(floor, Basis.Identity, point));
    }

    private static void RequireSimple(Vec3[] corners)
    {
        if (corners.Length is < 3 or > MaxCorners)
        {
            throw new ShapeException($"it has {corners.Length} corners; a plan has from 3 to {MaxCorners}.");
        }

        Vec3 Corner(int i) => corners[i % corners.Length];
        for (int i = 0; i < corners.Length; i++)
        {
            if ((Corner(i + 1) - Corner(i)).Length < Touching)
            {
                throw new ShapeException($"wall{i} has no length, at {Shown(Corner(i))}; remove the repeated corner.");
            }

            for (int j = 0; j < i; j++)
            {
                if (Meeting(Corner(j), Corner(j + 1), Corner(i), Corner(i + 1), j + 1 == i, (i + 1) % corners.Length == j) is { } point)
                {
                    throw new ShapeException(
                        $"wall{j} and wall{i} cross or touch at {Shown(point)}; list the corners in order round the room.");
                }
            }
        }
    }

    /// <summary>Where walls ab and cd meet, other than at a corner that they share.</summary>
    private static Vec3? Meeting(Vec3 a, Vec3 b, Vec3 c, Vec3 d, bool bIsC, bool dIsA)
    {
        static bool On(Vec3 point, Vec3 from, Vec3 to) => Polygon.DistanceToSegment(point, from, to) < Touching;
        double turn = (b - a).Cross(d - c).Z, alongAb = (c - a).Cross(d - c).Z / turn, alongCd = (c - a).Cross(b - a).Z / turn;
        return !dIsA && On(a, c, d) ? a
            : !bIsC && On(b, c, d) ? b
            : !bIsC && On(c, a, b) ? c
            : !dIsA && On(d, a, b) ? d
            : !bIsC && !dIsA && alongAb is > 0 and < 1 && alongCd is > 0 and < 1 ? a + ((b - a) * alongAb)
            : null;
    }

    private static string Shown(Vec3 point) => FormattableString.Invariant($"[{point.X:0.###}, {point.Y:0.###}]");
}
