using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>The Delaunay triangles between directions that surround the origin, and the VBAP gains within them.</summary>
internal sealed class SphereTriangulation
{
    private const int CellsPerEdge = 48;

    private readonly Vec3[] _points;
    private readonly Triangle[] _triangles;

    /// <summary>For each cell of a cube round the sphere, a triangle in or near it.</summary>
    private readonly int[] _starts = new int[6 * CellsPerEdge * CellsPerEdge];

    public SphereTriangulation(Vec3[] directions)
    {
        _points = ConvexHull.Nudged(directions);
        List<(int A, int B, int C)> faces = ConvexHull.Of(_points);
        var faceLeftOf = new Dictionary<(int, int), int>();
        foreach ((int i, (int a, int b, int c)) in faces.Index())
        {
            faceLeftOf[(a, b)] = faceLeftOf[(b, c)] = faceLeftOf[(c, a)] = i;
        }

        _triangles = [.. faces.Select(face =>
        {
            (Vec3 a, Vec3 b, Vec3 c) = (_points[face.A], _points[face.B], _points[face.C]);
            return new Triangle(
                face.A, face.B, face.C, b.Cross(c), c.Cross(a), a.Cross(b),
                faceLeftOf[(face.C, face.B)], faceLeftOf[(face.A, face.C)], faceLeftOf[(face.B, face.A)]);
        })];

        for (int cell = 0; cell < _starts.Length; cell++)
        {
            _starts[cell] = Walk(_starts[Math.Max(cell - 1, 0)], CentreOf(cell), out _);
        }
    }

    /// <summary>
    /// Gains that sum to 1, not to constant power: aligned responses add coherently, and constant power would make the
    /// middle of a triangle up to 4.8 dB too loud.
    /// </summary>
    public Blend Locate(Vec3 direction)
    {
        int triangle = StartFor(direction);
        return Locate(direction, ref triangle);
    }

    /// <summary>A triangle in or near a direction.</summary>
    public int StartFor(Vec3 direction) => _starts[CellOf(direction)];

    /// <summary>For a direction that moves: searches from one triangle, and leaves the one that was found for the next search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Blend Locate(in Vec3 direction, ref int index)
    {
        index = Walk(index, direction, out Vec3 gains);
        ref readonly Triangle triangle = ref _triangles[index];
        gains /= gains.X + gains.Y + gains.Z;
        return new Blend(triangle.A, triangle.B, triangle.C, (float)gains.X, (float)gains.Y, (float)gains.Z);
    }

    /// <summary>A third of each triangle goes to each of its corners.</summary>
    public double[] VertexAreas()
    {
        var areas = new double[_points.Length];
        foreach (Triangle triangle in _triangles)
        {
            double third = (triangle.OfA + triangle.OfB + triangle.OfC).Length / 6;
            areas[triangle.A] += third;
            areas[triangle.B] += third;
            areas[triangle.C] += third;
        }

        return areas;
    }

    private static int CellOf(Vec3 p)
    {
        (double x, double y, double z) = (Math.Abs(p.X), Math.Abs(p.Y), Math.Abs(p.Z));
        (int axis, double major, double u, double v) = x >= y && x >= z
            ? (0, p.X, p.Y, p.Z)
            : y >= z ? (1, p.Y, p.Z, p.X) : (2, p.Z, p.X, p.Y);
        double scale = (CellsPerEdge - 1e-6) / 2 / Math.Abs(major);
        int row = double.ConvertToIntegerNative<int>((u * scale) + (CellsPerEdge / 2));
        int column = double.ConvertToIntegerNative<int>((v * scale) + (CellsPerEdge / 2));
        return (((((2 * axis) + (major < 0 ? 1 : 0)) * CellsPerEdge) + row) * CellsPerEdge) + column;
    }

    private static Vec3 CentreOf(int cell)
    {
        static double Coordinate(int index) => (((2.0 * (index % CellsPerEdge)) + 1) / CellsPerEdge) - 1;
        int side = cell / (CellsPerEdge * CellsPerEdge);
        (double major, double u, double v) = (int.IsEvenInteger(side) ? 1 : -1, Coordinate(cell / CellsPerEdge), Coordinate(cell));
        return (side / 2) switch { 0 => new(major, u, v), 1 => new(v, major, u), _ => new(u, v, major) };
    }

    /// <summary>Steps across whichever edge has the direction beyond it. On a Delaunay mesh this cannot cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Walk(int index, in Vec3 direction, out Vec3 gains)
    {
        while (true)
        {
            ref readonly Triangle triangle = ref _triangles[index];
            gains = new Vec3(triangle.OfA.Dot(direction), triangle.OfB.Dot(direction), triangle.OfC.Dot(direction));
            int next = gains.X < -1e-14 ? triangle.AcrossA : gains.Y < -1e-14
                ? triangle.AcrossB
                : gains.Z < -1e-14 ? triangle.AcrossC : index;
            if (next == index)
            {
                return index;
            }

            index = next;
        }
    }

    /// <summary>OfA, OfB and OfC are the columns of the inverse of the corners' matrix, up to a common factor.</summary>
    private readonly record struct Triangle(int A, int B, int C, Vec3 OfA, Vec3 OfB, Vec3 OfC, int AcrossA, int AcrossB, int AcrossC);
}
