using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A polygon of a room's model, wound either way. It reflects on both sides.</summary>
/// <param name="Name">Faces with one name in one plane become one surface. Null to be named as a floor, a ceiling or a wall.</param>
public sealed record Face(IReadOnlyList<Vec3> Corners, string? Name = null)
{
    /// <summary>A second name, such as that of the face's object. It too keeps surfaces apart, and is passed on to them.</summary>
    public string? Group { get; init; }
}

/// <summary>
/// A room of any shape, as it was drawn: the air that rays from the listener reach among some faces. The faces need not be closed,
/// joined or wound alike, and may overlap. An opening absorbs everything.
/// </summary>
public sealed class Polyhedron : RoomShape
{
    /// <summary>Counted in triangles.</summary>
    public const int MaxFaces = 1_000_000;

    /// <summary>How many flat surfaces can have image sources. Smaller ones are listed together, by name and kind.</summary>
    public const int MaxSurfaces = 1_000;

    /// <summary>Another name for <see cref="MaxFaces"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostFaces = MaxFaces;

    /// <summary>Another name for <see cref="MaxSurfaces"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostSurfaces = MaxSurfaces;

    private const int ThoroughWalks = 24;
    private const int QuickWalks = 3;

    private readonly RoomModel _model;
    private readonly MeshSurfaces _surfaces;
    private readonly AirVolume _volume;
    private readonly Lazy<Edge[]> _edges;

    /// <summary>Takes a point and a number of walks to spend on it.</summary>
    private readonly Func<Vec3, int, Location> _locate;

    /// <summary>The largest closed space among the faces, or failing that the most sheltered.</summary>
    /// <exception cref="ShapeException">There are no faces, or too many.</exception>
    public Polyhedron(IReadOnlyList<Face> faces)
        : this(faces, [])
    {
    }

    /// <summary>The space that a listener is in.</summary>
    /// <param name="listener">Where the listener starts, and then some places on the way.</param>
    /// <exception cref="ShapeException">There are no faces or too many, or the listener is shut in with no air.</exception>
    public Polyhedron(IReadOnlyList<Face> faces, IReadOnlyList<Vec3> listener)
    {
        _model = new RoomModel(faces, isExact: false);
        Viewpoint start = listener is [var first, ..] ? Viewpoint.Beside(_model, first) : Viewpoint.Roomiest(_model);
        var air = new AirRegion(_model, start, listener.Skip(1));
        var boundary = new AirBoundary(_model, air);
        if (boundary.Pieces is [])
        {
            throw new ShapeException(
                $"no face is in reach of the listener at {start.Position}, and the faces span {_model.Mesh.Bounds.Low} to "
                + $"{_model.Mesh.Bounds.High}; check the listener's position, and the mesh's `up` and `scale`.");
        }

        _locate = air.Locate;
        _volume = new AirVolume(_model, air, boundary.Pieces);
        _surfaces = new MeshSurfaces(_model, boundary, _volume.IsExact);
        _edges = new(() => DiffractingEdges.Find(_model, IsProbablyInAir));
        IsDrawn = true;
    }

    /// <summary>A closed room that was computed, so that nothing has to be found by rays.</summary>
    /// <param name="faces">Each counter-clockwise seen from the air.</param>
    internal Polyhedron(IReadOnlyList<Face> faces, Func<Vec3, bool> contains)
    {
        _model = new RoomModel(faces, isExact: true);
        var boundary = new AirBoundary(_model);
        _locate = (point, _) => contains(point) ? Location.Inside : Location.SealedOff;
        _surfaces = new MeshSurfaces(_model, boundary, isClosed: true);
        _volume = new AirVolume(boundary.Pieces);
        _edges = new(() => DiffractingEdges.Find(_model, contains));
    }

    public override IReadOnlyList<Surface> Surfaces => _surfaces.Surfaces;

    public override double Volume => _volume.CubicMetres;

    public override double OpenArea => _volume.OpenArea;

    public override (Vec3 Low, Vec3 High) Bounds => (_volume.Bounds.Low, _volume.Bounds.High);

    public override IEnumerable<IReadOnlyList<Vec3>> Outline => _surfaces.Pieces.SelectMany((pieces, surface) =>
        surface < Walls.Length && Walls[surface].FillsHull ? [Walls[surface].Hull] : FacesOf(pieces));

    /// <summary>False for a floor plan.</summary>
    internal bool IsDrawn { get; }

    /// <summary>One for each of the first surfaces.</summary>
    internal Wall[] Walls => _surfaces.Walls;

    /// <summary>For each surface that has any area, the parts that the air touches.</summary>
    internal BarePiece[][] Pieces => _surfaces.Pieces;

    internal Edge[] Edges => _edges.Value;

    /// <summary>The box round all faces, whether or not the air touches them.</summary>
    internal Box ModelBounds => _model.Mesh.Bounds;

    public override double Clearance(Vec3 point) => _model.Caster.DistanceTo(point) * (Locate(point) == Location.Inside ? 1 : -1);

    /// <summary>Places at which sound gets out, spread as its energy is; none if the room is closed.</summary>
    public IEnumerable<Vec3> Openings(int maxCount)
    {
        List<(Vec3 From, Vec3 To)> escapes = _volume.Escapes;
        int count = Math.Min(maxCount, escapes.Count);
        return Enumerable.Range(0, count).Select(i => escapes[i * escapes.Count / count]).Select(ray => LastIndoors(ray.From, ray.To));
    }

    internal override double AudibleClearance(Vec3 point) =>
        _model.Caster.DistanceTo(point) * (Locate(point) == Location.SealedOff ? -1 : 1);

    internal Location Locate(Vec3 point) => _locate(point, ThoroughWalks);

    internal bool IsProbablyInAir(Vec3 point) => _locate(point, QuickWalks) != Location.SealedOff;

    internal override bool IsClear(Vec3 from, Vec3 to, int fromPlane = Hit.NoPlane, int toPlane = Hit.NoPlane) =>
        _model.Caster.IsClear(from, to, fromPlane, toPlane);

    internal override bool IsEmpty(Box box)
    {
        var near = new List<int>();
        _model.Caster.Find(box, near);
        return !near.Exists(triangle => _model.Caster.Triangles[triangle].MayTouch(box));
    }

    internal override void FindNearSurfaces(Vec3 point, double metres, List<(int Surface, Plane Plane)> found)
    {
        const double MinArea = 1;
        for (int surface = 0; surface < Walls.Length; surface++)
        {
            Wall wall = Walls[surface];
            double height = wall.Height(point);
            Vec3 foot = point - (wall.Normal * height);
            if (height > -Wall.Tolerance && height < metres && wall.Area >= MinArea
                && wall.HullCovers(foot) && wall.ShowsAt(foot) && IsClear(point, foot, wall.PlaneIndex))
            {
                found.Add((surface, new Plane(wall.Normal, wall.Level)));
            }
        }
    }

    internal override (Vec3 Normal, double Level) PlaneOf(int surface) => (Walls[surface].Normal, Walls[surface].Level);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Hit Cast(Vec3 origin, Vec3 direction, int fromPlane = Hit.NoPlane) =>
        _model.Cast(origin, direction, fromPlane) is { } hit
            ? new Hit(_surfaces.SurfaceAt(hit, origin + (direction * hit.Distance)), hit.Distance, hit.Normal, hit.Plane)
            : Hit.Nothing;

    private IEnumerable<IReadOnlyList<Vec3>> FacesOf(BarePiece[] pieces) =>
        pieces.Select(piece => _model.Mesh.FaceOf(piece.Side.Triangle)).Distinct().Select(face => _model.Faces[face].Corners);

    /// <summary>Halves a ray that gets out until it finds where the sky opens round it.</summary>
    private Vec3 LastIndoors(Vec3 from, Vec3 to)
    {
        for (int step = 0; step < 7; step++)
        {
            Vec3 middle = (from + to) / 2;
            (from, to) = Viewpoint.At(_model, middle).SkyShare < 0.35 ? (middle, to) : (from, middle);
        }

        return to;
    }
}
