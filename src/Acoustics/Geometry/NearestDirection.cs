namespace RenderFarm.Acoustics.Geometry;

/// <summary>Finds the closest of some directions by climbing along the edges of their hull, on which there is only one summit.</summary>
internal sealed class NearestDirection
{
    private readonly Vec3[] _points;
    private readonly int[][] _neighbours;

    public NearestDirection(Vec3[] directions)
    {
        _points = ConvexHull.Nudged(directions);
        ILookup<int, int> edges = ConvexHull.Of(_points)
            .SelectMany(face => new[] { (From: face.A, To: face.B), (From: face.B, To: face.C), (From: face.C, To: face.A) })
            .ToLookup(edge => edge.From, edge => edge.To);
        _neighbours = [.. _points.Select((_, i) => edges[i].ToArray())];
    }

    /// <param name="start">Any index; the closer it is, the shorter the climb.</param>
    public int Find(Vec3 direction, int start)
    {
        for (int last = -1; start != last;)
        {
            last = start;
            foreach (int neighbour in _neighbours[last])
            {
                start = _points[neighbour].Dot(direction) > _points[start].Dot(direction) ? neighbour : start;
            }
        }

        return start;
    }
}
