namespace RenderFarm.Acoustics.Geometry;

/// <summary>Flat polygons in space, convex or not, given by their corners in order.</summary>
internal static class Polygon
{
    /// <summary>The normal about which the corners run counter-clockwise, as long as the area is large.</summary>
    public static Vec3 AreaVector(IReadOnlyList<Vec3> corners)
    {
        Vec3 sum = Vec3.Zero;
        for (int i = 2; i < corners.Count; i++)
        {
            sum += (corners[i - 1] - corners[0]).Cross(corners[i] - corners[0]);
        }

        return sum / 2;
    }

    /// <summary>Whether a point in the polygon's plane is inside it, by the even-odd rule.</summary>
    /// <param name="axes">X and Y span the plane.</param>
    public static bool Contains(Vec3[] corners, in Basis axes, Vec3 point)
    {
        bool inside = false;
        Vec3 a = axes.ToLocal(corners[^1] - point);
        foreach (Vec3 corner in corners)
        {
            Vec3 b = axes.ToLocal(corner - point);
            inside ^= (a.Y > 0) != (b.Y > 0) && a.X + ((b.X - a.X) * a.Y / (a.Y - b.Y)) > 0;
            a = b;
        }

        return inside;
    }

    public static double DistanceToSegment(Vec3 point, Vec3 from, Vec3 to)
    {
        Vec3 along = to - from;
        return (point - from - (along * Math.Clamp((point - from).Dot(along) / (along.Dot(along) + 1e-300), 0, 1))).Length;
    }

    /// <summary>The convex outline of points in a plane, counter-clockwise about the Z axis (Andrew's monotone chain).</summary>
    public static Vec3[] Hull(IEnumerable<Vec3> points, Basis axes)
    {
        Vec3[] sorted = [.. points.OrderBy(p => Math.Round(axes.X.Dot(p), 7)).ThenBy(axes.Y.Dot)];
        IEnumerable<Vec3> Chain(IEnumerable<Vec3> run)
        {
            var chain = new List<Vec3>();
            foreach (Vec3 point in run)
            {
                while (chain.Count >= 2 && (chain[^1] - chain[^2]).Cross(point - chain[^1]).Dot(axes.Z) <= 1e-10)
                {
                    chain.RemoveAt(chain.Count - 1);
                }

                chain.Add(point);
            }

            return chain.SkipLast(1);
        }

        return [.. Chain(sorted), .. Chain(sorted.Reverse())];
    }

    /// <summary>Writes the part of a convex polygon with normal · p ≥ level. Returns its number of corners: at most one more.</summary>
    public static int Clip(ReadOnlySpan<Vec3> corners, Vec3 normal, double level, Span<Vec3> kept)
    {
        int count = 0;
        Vec3 a = corners[^1];
        double heightA = normal.Dot(a) - level;
        foreach (Vec3 b in corners)
        {
            double heightB = normal.Dot(b) - level;
            if ((heightA < 0) != (heightB < 0) && count < kept.Length)
            {
                kept[count++] = a + ((b - a) * (heightA / (heightA - heightB)));
            }

            if (heightB >= 0 && count < kept.Length)
            {
                kept[count++] = b;
            }

            (a, heightA) = (b, heightB);
        }

        return count;
    }
}
