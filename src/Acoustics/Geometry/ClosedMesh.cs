namespace RenderFarm.Acoustics.Geometry;

/// <summary>Takes faces as modelling programs leave them, checks that they close, and winds them all to face the air.</summary>
internal sealed class ClosedMesh
{
    /// <summary>Corners closer than this many metres are one.</summary>
    private const double Weld = 1e-4;

    /// <summary>
    /// Edges are moved this many metres into the air, so that a leg between two of them cannot cut through what they bound.
    /// </summary>
    private const double EdgeLift = 1e-3;

    private readonly List<Vec3> _points = [];
    private readonly Dictionary<(long, long, long), int> _pointAt = [];
    private readonly List<(List<int> Loop, string? Name)> _faces = [];
    private readonly Dictionary<(int, int), List<int>> _facesAtEdge;

    public ClosedMesh(IReadOnlyList<Face> faces)
    {
        if (faces.Count is < 4 or > Polyhedron.MaxFaces)
        {
            throw new ShapeException($"it has {faces.Count} faces; a room has from 4 to {Polyhedron.MaxFaces}.");
        }

        // A two-sided export holds every face twice.
        var seen = new HashSet<string>();
        foreach (Face face in faces)
        {
            List<int> loop = [.. face.Corners.Select(IndexOf)];
            loop = [.. loop.Where((point, i) => point != loop[(i + 1) % loop.Count])];
            if (loop.Count >= 3 && seen.Add(string.Join(' ', loop.Order())))
            {
                _faces.AddRange(Flatten(loop).Select(flat => (flat, face.Name)));
            }
        }

        _faces.RemoveAll(face => Polygon.AreaVector(Corners(face.Loop)).Length < Weld * Weld);
        SplitAtJunctions();
        _facesAtEdge = FacesAtEdges();
        RequireClosed();
        (List<int> kept, Volume, Bounds) = FaceTheAir();
        Faces = [.. kept.Order().Select(face => new Face(Corners(_faces[face].Loop), _faces[face].Name))];
    }

    /// <summary>Each runs counter-clockwise seen from the air.</summary>
    public IReadOnlyList<Face> Faces { get; }

    public double Volume { get; }

    public (Vec3 Low, Vec3 High) Bounds { get; }

    /// <summary>The edges at which the boundary folds away from the air by more than a degree or so.</summary>
    public IEnumerable<Edge> DiffractingEdges()
    {
        foreach (((int from, int to), List<int> faces) in _facesAtEdge.Where(edge => edge.Value.Count == 2))
        {
            Vec3 a = Polygon.AreaVector(Corners(_faces[faces[0]].Loop)).Unit(),
                b = Polygon.AreaVector(Corners(_faces[faces[1]].Loop)).Unit();
            Vec3 along = _points[to] - _points[from], direction = along.Unit();
            double fold = a.Cross(b).Dot(Runs(faces[0], from, to) ? direction : -direction);
            if (fold > 0.02 && along.Length > 4 * EdgeLift)
            {
                yield return new Edge(_points[from] + (((a + b).Unit() + direction) * EdgeLift), direction, along.Length - (2 * EdgeLift));
            }
        }
    }

    private static IEnumerable<(int From, int To)> Sides(List<int> loop) => loop.Select((point, i) => (point, loop[(i + 1) % loop.Count]));

    private static (int, int) Unordered((int From, int To) side) => (Math.Min(side.From, side.To), Math.Max(side.From, side.To));

    private static bool Within((Vec3 Low, Vec3 High) inner, (Vec3 Low, Vec3 High) outer) =>
        Enumerable.Range(0, 3).All(axis => inner.High[axis] > outer.Low[axis] + Weld && inner.Low[axis] < outer.High[axis] - Weld);

    private Vec3[] Corners(List<int> loop) => [.. loop.Select(point => _points[point])];

    private bool Runs(int face, int from, int to) => Sides(_faces[face].Loop).Contains((from, to));

    private int IndexOf(Vec3 point)
    {
        (long x, long y, long z) = ((long)Math.Round(point.X / Weld), (long)Math.Round(point.Y / Weld), (long)Math.Round(point.Z / Weld));
        for (int i = 0; i < 27; i++)
        {
            if (_pointAt.TryGetValue((x + (i % 3) - 1, y + (i / 3 % 3) - 1, z + (i / 9) - 1), out int index))
            {
                return index;
            }
        }

        _points.Add(point);
        return _pointAt[(x, y, z)] = _points.Count - 1;
    }

    /// <summary>A warped polygon becomes a fan of triangles, as it is drawn.</summary>
    private IEnumerable<List<int>> Flatten(List<int> loop)
    {
        Vec3 normal = Polygon.AreaVector(Corners(loop)).Unit();
        return loop.TrueForAll(point => Math.Abs(normal.Dot(_points[point] - _points[loop[0]])) < 10 * Weld)
            ? [loop]
            : Enumerable.Range(2, loop.Count - 2).Select(i => new List<int> { loop[0], loop[i - 1], loop[i] });
    }

    private Dictionary<(int, int), List<int>> FacesAtEdges() => _faces
        .SelectMany((face, index) => Sides(face.Loop).Select(side => (Edge: Unordered(side), Face: index)))
        .GroupBy(item => item.Edge, item => item.Face)
        .ToDictionary(group => group.Key, group => group.ToList());

    /// <summary>Where one face's side runs past another's corner, the side gets that corner too.</summary>
    private void SplitAtJunctions()
    {
        HashSet<(int, int)> open = [.. FacesAtEdges().Where(edge => int.IsOddInteger(edge.Value.Count)).Select(edge => edge.Key)];
        int[] ends = [.. open.SelectMany(edge => new[] { edge.Item1, edge.Item2 }).Distinct()];
        for (int face = 0; face < _faces.Count && (long)open.Count * ends.Length < 1e8; face++)
        {
            _faces[face] = _faces[face] with
            {
                Loop = [.. Sides(_faces[face].Loop).SelectMany(side => (open.Contains(Unordered(side)) ? ends : [])
                    .Where(p => p != side.From && p != side.To
                        && Polygon.DistanceToSegment(_points[p], _points[side.From], _points[side.To]) < Weld)
                    .OrderBy(p => (_points[p] - _points[side.From]).Length)
                    .Prepend(side.From))],
            };
        }
    }

    private void RequireClosed()
    {
        (int, int)[] open = [.. _facesAtEdge.Where(edge => int.IsOddInteger(edge.Value.Count)).Select(edge => edge.Key)];
        if (open is [var (from, to), ..])
        {
            throw new ShapeException(
                $"it has a hole: the edge from {_points[from]} to {_points[to]} "
                + $"has a face on one side only ({open.Length} such edges in all, "
                + "in scene coordinates); fill the hole, and give any lone panel a thickness.");
        }
    }

    /// <summary>Winds each connected piece one way, then turns the room's own piece inward and the obstacles outward.</summary>
    private (List<int> Faces, double Volume, (Vec3, Vec3) Bounds) FaceTheAir()
    {
        var visited = new HashSet<int>();
        Piece[] pieces = [.. Enumerable.Range(0, _faces.Count).Where(visited.Add)
            .Select(face => Grow(face, visited)).OrderByDescending(piece => piece.Volume)];

        // Walls drawn with a thickness have an outer skin, which the sound never meets.
        int room = pieces is [var outer, var inner, ..] && inner.Volume > outer.Volume / 2 && Within(inner.Bounds, outer.Bounds) ? 1 : 0;
        if (pieces is [] || pieces[room].Volume < 1e-3)
        {
            throw new ShapeException("it encloses no space; check its scale, and that it has a floor, walls and a ceiling.");
        }

        Piece[] obstacles = Array.FindAll(pieces[(room + 1)..], piece => Within(piece.Bounds, pieces[room].Bounds));
        pieces[room].Faces.ForEach(face => _faces[face].Loop.Reverse());
        double volume = pieces[room].Volume - obstacles.Sum(piece => piece.Volume);
        return volume > 0.01 * pieces[room].Volume
            ? ([.. pieces[room].Faces, .. obstacles.SelectMany(piece => piece.Faces)], volume, pieces[room].Bounds)
            : throw new ShapeException("its inner parts fill it; export the room's own surfaces once, and what stands in it.");
    }

    /// <summary>The faces connected to one, all wound outward.</summary>
    private Piece Grow(int seed, HashSet<int> visited)
    {
        List<int> faces = [seed];
        for (int i = 0; i < faces.Count; i++)
        {
            foreach ((int from, int to) in Sides(_faces[faces[i]].Loop))
            {
                // Two faces agree if they run along their common edge in opposite directions.
                if (_facesAtEdge[Unordered((from, to))] is [var a, var b] && a + b - faces[i] is var next && visited.Add(next))
                {
                    faces.Add(next);
                    if (Runs(next, from, to))
                    {
                        _faces[next].Loop.Reverse();
                    }
                }
            }
        }

        Vec3[] corners = [.. faces.SelectMany(face => Corners(_faces[face].Loop))];
        double volume = faces.Select(face => Corners(_faces[face].Loop))
            .Sum(face => (face[0] - corners[0]).Dot(Polygon.AreaVector(face))) / 3;
        if (volume < 0)
        {
            faces.ForEach(face => _faces[face].Loop.Reverse());
        }

        var low = new Vec3(corners.Min(p => p.X), corners.Min(p => p.Y), corners.Min(p => p.Z));
        return new Piece(faces, Math.Abs(volume), (low, new Vec3(corners.Max(p => p.X), corners.Max(p => p.Y), corners.Max(p => p.Z))));
    }

    private sealed record Piece(List<int> Faces, double Volume, (Vec3 Low, Vec3 High) Bounds);
}
