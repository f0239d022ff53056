namespace RenderFarm.Acoustics.Geometry;

/// <summary>Finds the edges that sound can bend round: corners that jut into the air, and the rims of faces that end in it.</summary>
internal static class DiffractingEdges
{
    /// <summary>A way round is sought among this many, the longest. Sound bends round smaller things as if they were absent.</summary>
    private const int MaxEdges = 3_000;

    /// <summary>Edges are moved this many metres into the air, so that a leg between two cannot cut through what they bound.</summary>
    private const double Lift = 1e-3;

    /// <summary>Radians. A gentler fold casts no shadow to speak of.</summary>
    private const double MinFold = 0.02;

    public static Edge[] Find(RoomModel model, Func<Vec3, bool> isInAir)
    {
        TriangleMesh mesh = model.Mesh;
        var scratch = new List<int>();
        double LengthOf(int side) => (mesh.Corner(side / 3, (side % 3) + 1) - mesh.Corner(side / 3, side % 3)).Length;
        bool JutsIntoAir(Edge edge) => Edge.WaypointShares.Any(share => isInAir(edge.At(share * edge.Length)));

        return [.. Enumerable.Range(0, 3 * mesh.Count)
            .Where(side => LengthOf(side) > 4 * Lift)
            .OrderByDescending(LengthOf)
            .Select(side => EdgeAt(model, side / 3, side % 3, scratch))
            .OfType<Edge>()
            .Take(10 * MaxEdges)
            .Where(JutsIntoAir)
            .Take(MaxEdges)];
    }

    /// <summary>Null unless the triangle is the first along this side, and the faces there leave over half a turn free.</summary>
    private static Edge? EdgeAt(RoomModel model, int triangle, int corner, List<int> scratch)
    {
        TriangleMesh mesh = model.Mesh;
        mesh.TrianglesAlong(triangle, corner, scratch);
        if (scratch[0] != triangle)
        {
            return null;
        }

        // The faces lie within half a turn if some two of them span all, and the free side is then opposite their middle.
        (int start, int end) = (mesh.VertexOf(triangle, corner), mesh.VertexOf(triangle, corner + 1));
        Vec3[] outwards = [.. scratch.Select(other => mesh.OutwardAt(other, start, end))];
        Vec3 first = outwards.MinBy(outwards[0].Dot);
        Vec3 last = outwards.MinBy(first.Dot);
        Vec3 free = (first + last).Unit();
        if ((first + last).Length < MinFold || outwards.Any(outward => outward.Dot(free) < first.Dot(free) - 1e-6))
        {
            return null;
        }

        bool isRim = first.Dot(last) > 0.999;
        double lift = Lift + (isRim ? Cracks.StripWidth(mesh, model.Caster, triangle, corner, scratch) : 0);
        (Vec3 from, Vec3 to) = (mesh.Corner(triangle, corner), mesh.Corner(triangle, corner + 1));
        Vec3 direction = (to - from).Unit();
        var edge = new Edge(from + (free * lift) + (direction * Lift), direction, (to - from).Length - (2 * Lift));

        // A rim that lies on another face, as at a T-junction, has no air round it.
        return isRim && model.Caster.DistanceTo(edge.At(edge.Length / 2), Lift) < Lift / 2 ? null : edge;
    }
}
