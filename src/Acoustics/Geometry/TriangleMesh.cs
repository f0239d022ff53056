using System.Runtime.InteropServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>The names by which a face gets its material.</summary>
internal readonly record struct FaceLabel(string? Name, string? Group);

/// <summary>Faces as triangles over shared vertices. Nothing is asked of how they join or which way they are wound.</summary>
internal sealed class TriangleMesh
{
    /// <summary>Corners closer than this many metres are one vertex.</summary>
    public const double WeldMetres = 1e-4;

    /// <summary>Gaps, offsets and warps up to this many metres are slips of the hand, and not meant.</summary>
    public const double SlipMetres = 0.01;

    /// <summary>Square metres. A smaller triangle has no normal to speak of.</summary>
    private const double MinArea = 1e-10;

    private const double CellMetres = 64 * WeldMetres;

    private readonly List<Vec3> _vertices = [];
    private readonly List<int> _corners = [];
    private readonly List<(int Face, int Label, Vec3 Normal)> _triangles = [];
    private readonly List<FaceLabel> _labels = [];

    /// <summary>The triangles at vertex v are those of <see cref="_around"/> from _aroundStart[v] up to _aroundStart[v + 1].</summary>
    private readonly int[] _aroundStart;
    private readonly int[] _around;

    public TriangleMesh(IReadOnlyList<Face> faces)
    {
        var welder = new Welder(_vertices);
        var labelIndex = new Dictionary<FaceLabel, int>();
        foreach ((int index, Face face) in faces.Index())
        {
            var label = new FaceLabel(face.Name, face.Group);
            if (labelIndex.TryAdd(label, _labels.Count))
            {
                _labels.Add(label);
            }

            AddFace([.. face.Corners.Select(welder.IndexOf)], index, labelIndex[label]);
        }

        Bounds = Box.Around(_corners.Select(vertex => _vertices[vertex]));
        _aroundStart = new int[_vertices.Count + 1];
        _around = new int[_corners.Count];
        ListTrianglesByVertex();
    }

    public int Count => _triangles.Count;

    public Box Bounds { get; }

    public IReadOnlyList<FaceLabel> Labels => _labels;

    public Triangle this[int triangle] => new(Corner(triangle, 0), Corner(triangle, 1), Corner(triangle, 2));

    public int VertexOf(int triangle, int corner) => _corners[(3 * triangle) + (corner % 3)];

    public Vec3 Corner(int triangle, int corner) => _vertices[VertexOf(triangle, corner)];

    /// <summary>The index of the face that a triangle was cut from.</summary>
    public int FaceOf(int triangle) => _triangles[triangle].Face;

    public int LabelOf(int triangle) => _triangles[triangle].Label;

    /// <summary>Its face's, if that is flat but for a slip; else its own.</summary>
    public Vec3 NormalOf(int triangle) => _triangles[triangle].Normal;

    public ReadOnlySpan<int> TrianglesAt(int vertex) => _around.AsSpan(_aroundStart[vertex].._aroundStart[vertex + 1]);

    /// <summary>The corner of a triangle that is a vertex, or -1.</summary>
    public int CornerAt(int triangle, int vertex) => CollectionsMarshal.AsSpan(_corners).Slice(3 * triangle, 3).IndexOf(vertex);

    /// <summary>Lists the triangles, the given one among them, that have its side from a corner to the next.</summary>
    public void TrianglesAlong(int triangle, int corner, List<int> found)
    {
        // The hub of a fan has thousands of triangles, so the search goes round the other end.
        (int start, int end) = (VertexOf(triangle, corner), VertexOf(triangle, corner + 1));
        if (TrianglesAt(start).Length > TrianglesAt(end).Length)
        {
            (start, end) = (end, start);
        }

        found.Clear();
        foreach (int other in TrianglesAt(start))
        {
            if (CornerAt(other, end) >= 0)
            {
                found.Add(other);
            }
        }
    }

    /// <summary>For a triangle along an edge, the unit vector that points away from it across the edge.</summary>
    public Vec3 OutwardAt(int triangle, int start, int end)
    {
        (int a, int b) = (CornerAt(triangle, start), CornerAt(triangle, end));
        return this[triangle].Outward((a + 1) % 3 == b ? a : b);
    }

    /// <summary>Whether the mesh ends at a side: nothing joins the triangle there but its own copies.</summary>
    public bool IsOpenSide(int triangle, int corner, List<int> scratch)
    {
        TrianglesAlong(triangle, corner, scratch);
        foreach (int other in scratch)
        {
            if (other != triangle
                && OutwardAt(other, VertexOf(triangle, corner), VertexOf(triangle, corner + 1)).Dot(this[triangle].Outward(corner)) < 0.999)
            {
                return false;
            }
        }

        return true;
    }

    private void AddFace(int[] loop, int face, int label)
    {
        if (loop.Length == 3)
        {
            AddTriangle(loop[0], loop[1], loop[2], face, label, null);
            return;
        }

        int[] distinct = [.. loop.Where((vertex, i) => vertex != loop[(i + 1) % loop.Length])];
        if (distinct.Length < 3)
        {
            return;
        }

        Vec3[] corners = Array.ConvertAll(distinct, vertex => _vertices[vertex]);
        Vec3 normal = Polygon.AreaVector(corners).Unit();
        double warp = corners.Max(normal.Dot) - corners.Min(normal.Dot);
        bool isFlat = warp < Math.Min(SlipMetres, 0.01 * Box.Around(corners).Size.Length);
        foreach ((int a, int b, int c) in EarClipping.Triangulate(corners))
        {
            AddTriangle(distinct[a], distinct[b], distinct[c], face, label, isFlat ? normal : null);
        }
    }

    private void AddTriangle(int a, int b, int c, int face, int label, Vec3? faceNormal)
    {
        Vec3 area = new Triangle(_vertices[a], _vertices[b], _vertices[c]).AreaVector;
        if (area.Length > MinArea)
        {
            _corners.AddRange(a, b, c);
            _triangles.Add((face, label, faceNormal ?? area.Unit()));
        }
    }

    private void ListTrianglesByVertex()
    {
        _corners.ForEach(vertex => _aroundStart[vertex + 1]++);
        for (int vertex = 0; vertex < _vertices.Count; vertex++)
        {
            _aroundStart[vertex + 1] += _aroundStart[vertex];
        }

        int[] next = [.. _aroundStart];
        for (int i = 0; i < _corners.Count; i++)
        {
            _around[next[_corners[i]]++] = i / 3;
        }
    }

    /// <summary>Finds a vertex near a point by a grid that is so much coarser than a weld that one cell nearly always suffices.</summary>
    private sealed class Welder(List<Vec3> vertices)
    {
        private readonly Dictionary<Cell, int> _lastInCell = [];
        private readonly List<int> _previousInCell = [];

        public int IndexOf(Vec3 point)
        {
            var near = Box.Around(point, WeldMetres);
            (Cell low, Cell high) = (Cell.Of(near.Low, CellMetres), Cell.Of(near.High, CellMetres));
            for (int i = 0; i < (low == high ? 1 : 8); i++)
            {
                var cell = new Cell((i & 1) == 0 ? low.X : high.X, (i & 2) == 0 ? low.Y : high.Y, (i & 4) == 0 ? low.Z : high.Z);
                for (int vertex = _lastInCell.GetValueOrDefault(cell, -1); vertex >= 0; vertex = _previousInCell[vertex])
                {
                    if (near.Contains(vertices[vertex]))
                    {
                        return vertex;
                    }
                }
            }

            var home = Cell.Of(point, CellMetres);
            _previousInCell.Add(_lastInCell.GetValueOrDefault(home, -1));
            _lastInCell[home] = vertices.Count;
            vertices.Add(point);
            return vertices.Count - 1;
        }
    }
}
