using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Routing;

/// <summary>Finds the shortest way round whatever hides a source, over one edge or several.</summary>
internal sealed class DiffractionSearch(Polyhedron shape)
{
    private const int MaxBends = 32;

    /// <summary>Bounds the time and the memory of a search among thousands of edges. Single edges are still all tried.</summary>
    private const int MaxLegs = 2_500_000;

    /// <summary>Points along each edge, between which a way over several is first sketched.</summary>
    private readonly (int Edge, Vec3 Point)[] _waypoints =
    [
        .. from edge in shape.Edges.Index()
           from share in Edge.WaypointShares
           let point = edge.Item.At(share * edge.Item.Length)
           where shape.IsProbablyInAir(point)
           select (edge.Index, point),
    ];

    /// <summary>Null if the two are sealed off from each other.</summary>
    public Route? Shortest(Vec3 source, Vec3 listener)
    {
        if (shape.AudibleClearance(source) < -Wall.Tolerance)
        {
            return null;
        }

        Span<Vec3> apexes = stackalloc Vec3[MaxBends];
        Edge[]? best = SearchWaypoints(source, listener);
        double shortest = best is null ? double.PositiveInfinity : Edge.ShortestPathOver(source, best, listener, apexes);

        // Single edges are tried exactly, since the edge that casts the shadow must be the one found as the source enters it.
        foreach (Edge edge in shape.Edges)
        {
            if (Edge.ShortestPathOver(source, [edge], listener, apexes) is var length && length < shortest
                && shape.IsClear(source, apexes[0]) && shape.IsClear(apexes[0], listener))
            {
                (shortest, best) = (length, [edge]);
            }
        }

        return best is null ? null : new Route(Basis.Identity, Vec3.Zero, [], best);
    }

    /// <summary>A* over the waypoints. A leg is tested only when it comes up, as most never do.</summary>
    private Edge[]? SearchWaypoints(Vec3 source, Vec3 listener)
    {
        const int Start = -1;
        int legsLeft = MaxLegs;
        var cameFrom = new Dictionary<int, int>();
        var legs = new PriorityQueue<(int From, int To, double Travelled), double>();
        Vec3 PointOf(int waypoint) => waypoint == Start ? source : _waypoints[waypoint].Point;
        void Leave(int from, double travelled)
        {
            legsLeft -= _waypoints.Length;
            if (legsLeft < 0)
            {
                return;
            }

            for (int to = 0; to < _waypoints.Length; to++)
            {
                if (!cameFrom.ContainsKey(to))
                {
                    double then = travelled + (PointOf(to) - PointOf(from)).Length;
                    legs.Enqueue((from, to, then), then + (listener - PointOf(to)).Length);
                }
            }
        }

        Leave(Start, 0);
        while (legs.TryDequeue(out (int From, int To, double Travelled) leg, out _))
        {
            if (cameFrom.ContainsKey(leg.To) || !shape.IsClear(PointOf(leg.From), PointOf(leg.To)))
            {
                continue;
            }

            cameFrom[leg.To] = leg.From;
            if (shape.IsClear(PointOf(leg.To), listener))
            {
                var edges = new List<int>();
                for (int waypoint = leg.To; waypoint != Start; waypoint = cameFrom[waypoint])
                {
                    edges.Insert(0, _waypoints[waypoint].Edge);
                }

                return edges.Count > MaxBends ? null : [.. edges.Distinct().Select(edge => shape.Edges[edge])];
            }

            Leave(leg.To, leg.Travelled);
        }

        return null;
    }
}
