using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Routing;

/// <summary>
/// Lists the chains of bounces that are possible for a source anywhere within a ball. A beam is what the ball's image
/// can see through the part of the last wall that the beam before it reached; only walls that the beam meets go on.
/// Occlusion is ignored, so the list errs only by being too long.
/// </summary>
internal sealed class BeamTree(Wall[] walls, bool[] reflects, double radius)
{
    /// <summary>Beams are widened by this many metres, so that a path through an edge is not lost to rounding.</summary>
    private const double Slack = 1e-4;

    private readonly Vec3[] _clipped = new Vec3[walls.Max(wall => wall.Hull.Length) + 64];
    private readonly Vec3[] _spare = new Vec3[walls.Max(wall => wall.Hull.Length) + 64];

    /// <summary>The routes by rising order, the direct one first. Stops short, at a whole order, rather than pass a limit.</summary>
    /// <param name="maxRoutes">Bounds the memory.</param>
    /// <param name="maxTests">Bounds the time: how many times a wall may be tried against a beam.</param>
    public (List<Route> Routes, int Order) Trace(Vec3 centre, int maxOrder, int maxRoutes = int.MaxValue, long maxTests = long.MaxValue)
    {
        List<Route> routes = [Route.Direct];
        List<Beam> beams = [new Beam(Route.Direct, centre, [])];
        for (int order = 1; order <= maxOrder; order++)
        {
            maxTests -= (long)beams.Count * walls.Length;
            var next = new List<Beam>();
            foreach (Beam beam in beams)
            {
                if (maxTests < 0 || routes.Count + next.Count > maxRoutes)
                {
                    return (routes, order - 1);
                }

                Split(beam, next, isLast: order == maxOrder);
            }

            routes.AddRange(next.Select(beam => beam.Route));
            beams = next;
        }

        return (routes, maxOrder);
    }

    private void Split(Beam beam, List<Beam> children, bool isLast)
    {
        for (int i = 0; i < walls.Length; i++)
        {
            Wall wall = walls[i];
            if (reflects[i] && wall.Height(beam.Apex) > -radius && Faces(beam, wall)
                && Clip(wall.Hull, beam.Sides) is { Length: >= 3 } aperture)
            {
                Vec3 apex = wall.Mirror(beam.Apex);
                children.Add(new Beam(beam.Route.Then(i, wall.Normal, wall.Level), apex, isLast ? [] : Sides(wall, aperture, apex)));
            }
        }
    }

    /// <summary>Sound goes from one wall to another only if each has some of itself in front of the other.</summary>
    private bool Faces(Beam beam, Wall wall)
    {
        static bool InFront(Wall a, Wall b)
        {
            foreach (Vec3 corner in a.Hull)
            {
                if (b.Height(corner) > Slack)
                {
                    return true;
                }
            }

            return false;
        }

        return beam.Route.Surfaces is not [.., var last] || (InFront(wall, walls[last]) && InFront(walls[last], wall));
    }

    private ReadOnlySpan<Vec3> Clip(ReadOnlySpan<Vec3> polygon, (Vec3 Normal, double Level)[] sides)
    {
        for (int i = 0; i < sides.Length && !polygon.IsEmpty; i++)
        {
            Vec3[] into = int.IsEvenInteger(i) ? _clipped : _spare;
            polygon = into.AsSpan(0, Polygon.Clip(polygon, sides[i].Normal, sides[i].Level - Slack, into));
        }

        return polygon;
    }

    private (Vec3, double)[] Sides(Wall wall, ReadOnlySpan<Vec3> aperture, Vec3 apex)
    {
        var sides = new List<(Vec3, double)>(aperture.Length + 1) { (wall.Normal, wall.Level) };
        for (int i = 0; i < aperture.Length; i++)
        {
            Vec3 side = aperture[(i + 1) % aperture.Length] - aperture[i], inward = wall.Normal.Cross(side).Unit();

            // Seen along the side, turn the plane through it and the apex until it just touches the ball.
            double across = inward.Dot(apex - aperture[i]), behind = -wall.Height(apex), squared = (across * across) + (behind * behind);
            double tangent = Math.Sqrt(squared - (radius * radius));
            (double cosine, double sine) =
                (((behind * tangent) - (across * radius)) / squared, ((across * tangent) + (behind * radius)) / squared);
            if (side.Length > Slack / 10 && cosine > 0)
            {
                Vec3 normal = (inward * cosine) + (wall.Normal * sine);
                sides.Add((normal, normal.Dot(aperture[i])));
            }
        }

        return [.. sides];
    }

    /// <param name="Sides">The beam is where normal · p ≥ level for all of them.</param>
    private sealed record Beam(Route Route, Vec3 Apex, (Vec3 Normal, double Level)[] Sides);
}
