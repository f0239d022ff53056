namespace RenderFarm.Acoustics.Geometry;

/// <summary>
/// Cuts a triangle along every face that stands on it, passes through it or overlaps it. Each piece is then wholly covered or
/// wholly bare, so one point tells which, and areas come out exact. Not thread-safe.
/// </summary>
internal sealed class FaceCutter(RoomModel model)
{
    /// <summary>Square metres. A smaller piece is not cut further, and the errors of many such cancel.</summary>
    private const double MinArea = 0.02;

    /// <summary>A cut must lie this many metres within a piece.</summary>
    private const double Inset = 1e-6;

    private readonly List<int> _near = [];

    /// <summary>Convex polygons, wound as the triangle is.</summary>
    public List<Vec3[]> Cut(int index)
    {
        Triangle triangle = model.Mesh[index];
        Vec3[] whole = [triangle.A, triangle.B, triangle.C];
        if (triangle.AreaVector.Length < MinArea)
        {
            return [whole];
        }

        Vec3 normal = triangle.AreaVector.Unit();
        var pieces = new List<Vec3[]>();
        var pending = new Stack<(Vec3[] Piece, List<Segment> Cuts)>([(whole, CutsOf(index, normal))]);
        while (pending.TryPop(out (Vec3[] Piece, List<Segment> Cuts) next))
        {
            List<Segment> cuts = Polygon.AreaVector(next.Piece).Length < MinArea ? [] : Within(next.Piece, normal, next.Cuts);
            if (cuts is [])
            {
                pieces.Add(next.Piece);
                continue;
            }

            // The middle one, since neighbours in the list are neighbours in space, halves the rest best.
            Segment cut = cuts[cuts.Count / 2];
            cuts.RemoveAt(cuts.Count / 2);
            Vec3 across = normal.Cross(cut.To - cut.From).Unit();
            foreach (Vec3 side in (ReadOnlySpan<Vec3>)[across, -across])
            {
                var half = new Vec3[next.Piece.Length + 1];
                if (Polygon.Clip(next.Piece, side, side.Dot(cut.From), half) is >= 3 and var count)
                {
                    pending.Push((half[..count], cuts));
                }
            }
        }

        return pieces;
    }

    /// <summary>The parts of some segments that lie inside a convex polygon.</summary>
    private static List<Segment> Within(Vec3[] polygon, Vec3 normal, List<Segment> segments)
    {
        var inside = new List<Segment>(segments);
        for (int i = 0; i < polygon.Length && inside.Count > 0; i++)
        {
            Vec3 side = polygon[(i + 1) % polygon.Length] - polygon[i];
            if (side.Length > Inset)
            {
                Vec3 inward = normal.Cross(side).Unit();
                var border = new Plane(inward, inward.Dot(polygon[i]) + Inset);
                inside = [.. inside.Select(segment => segment.InFrontOf(border)).OfType<Segment>()];
            }
        }

        return inside;
    }

    /// <summary>Where the triangles round one meet its plane.</summary>
    private List<Segment> CutsOf(int index, Vec3 normal)
    {
        var plane = new Plane(normal, normal.Dot(model.Mesh.Corner(index, 0)));
        var cuts = new List<Segment>();
        Span<Vec3> points = stackalloc Vec3[3];
        model.Caster.Find(model.Mesh[index].Bounds.Grown(TriangleMesh.SlipMetres), _near);
        foreach (int other in _near.Where(other => other < model.Mesh.Count && model.Mesh.FaceOf(other) != model.Mesh.FaceOf(index)))
        {
            int count = Meet(model.Mesh[other], plane, points);
            for (int i = 0; i < (count == 3 ? 3 : count - 1); i++)
            {
                cuts.Add(new Segment(points[i], points[(i + 1) % 3]));
            }
        }

        return cuts;
    }

    /// <summary>Writes the points at which a triangle's outline touches or crosses a plane, and returns their number.</summary>
    private static int Meet(Triangle triangle, Plane plane, Span<Vec3> points)
    {
        int count = 0;
        for (int corner = 0; corner < 3; corner++)
        {
            (Vec3 a, Vec3 b) = (triangle[corner], triangle[(corner + 1) % 3]);
            (double heightA, double heightB) = (plane.Height(a), plane.Height(b));
            if (Math.Abs(heightA) < TriangleMesh.SlipMetres)
            {
                points[count++] = a;
            }
            else if (Math.Abs(heightB) >= TriangleMesh.SlipMetres && (heightA < 0) != (heightB < 0))
            {
                points[count++] = a + ((b - a) * (heightA / (heightA - heightB)));
            }
        }

        return count;
    }

    private readonly record struct Segment(Vec3 From, Vec3 To)
    {
        public Segment? InFrontOf(Plane plane)
        {
            (double from, double to) = (plane.Height(From), plane.Height(To));
            if (from <= 0 && to <= 0)
            {
                return null;
            }

            Vec3 crossing = From + ((To - From) * (from / (from - to)));
            Segment kept = from < 0 ? this with { From = crossing } : to < 0 ? this with { To = crossing } : this;
            return (kept.To - kept.From).Length > TriangleMesh.SlipMetres ? kept : null;
        }
    }
}
