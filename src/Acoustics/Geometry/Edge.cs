namespace RenderFarm.Acoustics.Geometry;

/// <summary>An edge that juts into a room, which sound can bend round.</summary>
internal readonly record struct Edge(Vec3 Start, Vec3 Direction, double Length)
{
    /// <summary>Where along an edge a search tries to pass it.</summary>
    public static IReadOnlyList<double> WaypointShares { get; } = [0.1, 0.5, 0.9];

    public Vec3 At(double metres) => Start + (Direction * metres);

    /// <summary>Pulls a string tight from one point over some edges to another, and returns its length.</summary>
    /// <param name="apexes">Receives where it touches each edge.</param>
    public static double ShortestPathOver(Vec3 from, ReadOnlySpan<Edge> edges, Vec3 to, Span<Vec3> apexes)
    {
        for (int i = 0; i < edges.Length; i++)
        {
            apexes[i] = edges[i].Apex(from, to);
        }

        // A fixed number of sweeps, so that the result moves smoothly with the ends.
        for (int sweep = 0; sweep < 12 * (edges.Length - 1); sweep++)
        {
            for (int i = 0; i < edges.Length; i++)
            {
                apexes[i] = edges[i].Apex(i == 0 ? from : apexes[i - 1], i == edges.Length - 1 ? to : apexes[i + 1]);
            }
        }

        double length = 0;
        foreach (Vec3 apex in apexes[..edges.Length])
        {
            (length, from) = (length + (apex - from).Length, apex);
        }

        return length + (to - from).Length;
    }

    /// <summary>Unfolded about the edge, the shortest way over it is a straight line.</summary>
    private Vec3 Apex(Vec3 from, Vec3 to)
    {
        (double a, double b) = ((from - Start).Dot(Direction), (to - Start).Dot(Direction));
        (double offA, double offB) = ((from - At(a)).Length, (to - At(b)).Length);
        return At(Math.Clamp(a + ((b - a) * offA / (offA + offB + 1e-12)), 0, Length));
    }
}
