namespace RenderFarm.Acoustics.Geometry;

/// <summary>The points p with Normal · p = Level.</summary>
internal readonly record struct Plane(Vec3 Normal, double Level)
{
    public Plane Flipped => new(-Normal, -Level);

    /// <summary>Metres in front.</summary>
    public double Height(Vec3 point) => Normal.Dot(point) - Level;
}

/// <summary>Sorts a mesh's triangles into the planes that they were meant to lie in, whichever way they are wound.</summary>
internal sealed class MeshPlanes
{
    /// <summary>Faces within this many metres and 2.5° of one plane are coplanar, however they came to be.</summary>
    private const double FlatMetres = 1e-3;

    private const double FlatCosine = 0.999;

    /// <summary>Half a degree: a slip tilts a wall by less, and the facets of a curve turn by more.</summary>
    private const double SlipCosine = 0.99996;

    /// <summary>Patches that do not touch are compared each with each, so only the largest take part.</summary>
    private const int MaxPatchesMerged = 20_000;

    private const int MaxPlanesMergedInto = 2_000;

    private readonly TriangleMesh _mesh;
    private readonly bool _isExact;
    private readonly int[] _planeOf;
    private readonly List<Plane> _planes = [];
    private readonly List<int> _sizes = [];

    /// <param name="isExact">Whether the faces were computed and not drawn, so that every fold in them is meant.</param>
    public MeshPlanes(TriangleMesh mesh, bool isExact)
    {
        (_mesh, _isExact) = (mesh, isExact);
        _planeOf = new int[mesh.Count];
        double[] areas = [.. Enumerable.Range(0, mesh.Count).Select(triangle => mesh[triangle].AreaVector.Length)];
        foreach (Patch patch in Merge(GrowPatches(areas)))
        {
            patch.Triangles.ForEach(triangle => _planeOf[triangle] = _planes.Count);
            _planes.Add(Fit(patch, areas));
            _sizes.Add(patch.Triangles.Count);
        }
    }

    public int Count => _planes.Count;

    public Plane this[int plane] => _planes[plane];

    public int PlaneOf(int triangle) => _planeOf[triangle];

    public int TriangleCount(int plane) => _sizes[plane];

    /// <summary>Spreads from each triangle, the largest first, over those that share a vertex and the plane.</summary>
    private List<Patch> GrowPatches(double[] areas)
    {
        var patches = new List<Patch>();
        var isTaken = new bool[_mesh.Count];
        foreach (int seed in Enumerable.Range(0, _mesh.Count).OrderByDescending(triangle => areas[triangle]))
        {
            if (isTaken[seed])
            {
                continue;
            }

            Vec3 normal = _mesh.NormalOf(seed);
            var patch = new Patch(new Plane(normal, normal.Dot(_mesh.Corner(seed, 0))), [seed]);
            isTaken[seed] = true;
            Grow(patch, isTaken);
            patch.Area = patch.Triangles.Sum(triangle => areas[triangle]);
            patches.Add(patch);
        }

        return patches;
    }

    private void Grow(Patch patch, bool[] isTaken)
    {
        var visited = new HashSet<int>();
        for (int i = 0; i < 3 * patch.Triangles.Count; i++)
        {
            int vertex = _mesh.VertexOf(patch.Triangles[i / 3], i % 3);
            if (!visited.Add(vertex))
            {
                continue;
            }

            foreach (int neighbour in _mesh.TrianglesAt(vertex))
            {
                if (!isTaken[neighbour] && LiesIn(patch.Plane, neighbour, allowSlips: true))
                {
                    isTaken[neighbour] = true;
                    patch.Triangles.Add(neighbour);
                }
            }
        }
    }

    private List<Patch> Merge(List<Patch> patches)
    {
        var merged = new List<Patch>();
        foreach ((int rank, Patch patch) in patches.OrderByDescending(patch => patch.Area).Index())
        {
            if (rank < MaxPatchesMerged && FindHost(merged, patch) is { } host)
            {
                host.Triangles.AddRange(patch.Triangles);
            }
            else
            {
                merged.Add(patch);
            }
        }

        return merged;
    }

    private Patch? FindHost(List<Patch> hosts, Patch patch)
    {
        // A loose face just off a wall was drawn on it. A face of a solid is where it is meant to be.
        bool allowSlips = HasOpenSide(patch);
        Vec3 corner = _mesh.Corner(patch.Triangles[0], 0);
        for (int i = 0; i < Math.Min(hosts.Count, MaxPlanesMergedInto); i++)
        {
            Plane plane = hosts[i].Plane;
            if (Math.Abs(plane.Height(corner)) < TriangleMesh.SlipMetres
                && patch.Triangles.TrueForAll(triangle => LiesIn(plane, triangle, allowSlips)))
            {
                return hosts[i];
            }
        }

        return null;
    }

    private bool HasOpenSide(Patch patch)
    {
        var scratch = new List<int>();
        return Enumerable.Range(0, 3 * patch.Triangles.Count).Any(side => _mesh.IsOpenSide(patch.Triangles[side / 3], side % 3, scratch));
    }

    private bool LiesIn(Plane plane, int index, bool allowSlips)
    {
        double cosine = Math.Abs(plane.Normal.Dot(_mesh.NormalOf(index)));
        if (cosine < FlatCosine)
        {
            return false;
        }

        Triangle triangle = _mesh[index];
        double offset = Math.Max(Math.Abs(plane.Height(triangle.A)), Math.Abs(plane.Height(triangle.B)));
        offset = Math.Max(offset, Math.Abs(plane.Height(triangle.C)));
        return offset < (_isExact ? 1e-8 : allowSlips && cosine > SlipCosine ? TriangleMesh.SlipMetres : FlatMetres);
    }

    /// <summary>The mean of the triangles, by area.</summary>
    private Plane Fit(Patch patch, double[] areas)
    {
        Vec3 normal = Vec3.Zero;
        foreach (Vec3 area in patch.Triangles.Select(triangle => _mesh[triangle].AreaVector))
        {
            normal += area.Dot(patch.Plane.Normal) > 0 ? area : -area;
        }

        // Heights are summed from one corner, so that a plane that is exact stays so.
        normal = normal.Unit();
        Vec3 origin = _mesh.Corner(patch.Triangles[0], 0);
        double Height(Triangle triangle) => normal.Dot((triangle.A - origin) + (triangle.B - origin) + (triangle.C - origin)) / 3;
        double moment = patch.Triangles.Sum(triangle => areas[triangle] * Height(_mesh[triangle]));
        return new Plane(normal, normal.Dot(origin) + (moment / patch.Triangles.Sum(triangle => areas[triangle])));
    }

    private sealed record Patch(Plane Plane, List<int> Triangles)
    {
        public double Area { get; set; }
    }
}
