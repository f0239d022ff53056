using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Geometry;

internal static class ConvexHull
{
    /// <summary>On a regular grid four points share a circle. Moving each by a millionth of a radian picks a diagonal.</summary>
    public static Vec3[] Nudged(Vec3[] directions)
    {
        var random = new IndexedRandom(0);
        Vec3 Offset(int i) => new Vec3(random.Uniform(3 * i), random.Uniform((3 * i) + 1), random.Uniform((3 * i) + 2)) * 1e-6;
        return [.. directions.Select((direction, i) => (direction + Offset(i)).Unit())];
    }

    /// <summary>The faces round points on a sphere, no four of them in a plane; counter-clockwise seen from outside.</summary>
    public static List<(int A, int B, int C)> Of(Vec3[] points)
    {
        Face Join(int a, int b, int c) => new(a, b, c, points[a], (points[b] - points[a]).Cross(points[c] - points[a]));

        // Each point replaces the faces that it can see by a fan from itself to their rim.
        List<Face> faces = [Join(0, 1, 2), Join(0, 2, 1)];
        var edges = new List<(int From, int To)>();
        for (int i = 3; i < points.Length; i++)
        {
            edges.Clear();
            int kept = 0;
            Span<Face> span = CollectionsMarshal.AsSpan(faces);
            foreach (ref readonly Face face in span)
            {
                if (face.Normal.Dot(points[i] - face.Corner) > 0)
                {
                    edges.AddRange((face.A, face.B), (face.B, face.C), (face.C, face.A));
                }
                else
                {
                    span[kept++] = face;
                }
            }

            CollectionsMarshal.SetCount(faces, kept);
            foreach ((int from, int to) in edges)
            {
                if (!edges.Contains((to, from)))
                {
                    faces.Add(Join(from, to, i));
                }
            }
        }

        return faces.ConvertAll(face => (face.A, face.B, face.C));
    }

    private readonly record struct Face(int A, int B, int C, Vec3 Corner, Vec3 Normal);
}
