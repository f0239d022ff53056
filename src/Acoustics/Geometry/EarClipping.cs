namespace RenderFarm.Acoustics.Geometry;

/// <summary>Cuts a polygon into triangles that stay within it, though it be concave, warped, or joined to a hole by a seam.</summary>
internal static class EarClipping
{
    /// <summary>Indices of corners, wound as the polygon is. A convex polygon becomes the fan from its first corner.</summary>
    public static List<(int A, int B, int C)> Triangulate(Vec3[] corners)
    {
        Vec3 normal = Polygon.AreaVector(corners).Unit();
        List<int> ring = [.. Enumerable.Range(0, corners.Length)];
        var triangles = new List<(int, int, int)>(corners.Length - 2);
        double Turn(int a, int b, int c) => (corners[b] - corners[a]).Cross(corners[c] - corners[a]).Dot(normal);

        // Only a corner that is not convex can lie in an ear, and clipping never makes a new one.
        int[] reflex = [.. ring.Where(i => Turn((i + ring.Count - 1) % ring.Count, i, (i + 1) % ring.Count) <= 0)];
        var clipped = new bool[corners.Length];
        bool IsIn(int p, int a, int b, int c) =>
            !clipped[p] && corners[p] != corners[a] && corners[p] != corners[b] && corners[p] != corners[c]
            && Turn(a, b, p) >= -1e-12 && Turn(b, c, p) >= -1e-12 && Turn(c, a, p) >= -1e-12;

        int at = 1;
        int refused = 0;
        while (ring.Count >= 3)
        {
            at %= ring.Count;
            (int a, int b, int c) = (ring[(at + ring.Count - 1) % ring.Count], ring[at], ring[(at + 1) % ring.Count]);

            // A polygon that crosses itself runs out of ears, and is then cut wherever it stands.
            if (refused >= ring.Count || (Turn(a, b, c) > 0 && !Array.Exists(reflex, p => IsIn(p, a, b, c))))
            {
                triangles.Add((a, b, c));
                clipped[b] = true;
                ring.RemoveAt(at);
                refused = refused >= ring.Count ? refused : 0;
            }
            else
            {
                at++;
                refused++;
            }
        }

        return triangles;
    }
}
