using System.ComponentModel;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A flat polygon of a room's boundary, wound either way.</summary>
/// <param name="Name">Faces with one name in one plane become one surface. Null to be named as a floor, a ceiling or a wall.</param>
public sealed record Face(IReadOnlyList<Vec3> Corners, string? Name = null);

/// <summary>A room of any shape, with any obstacles in it.</summary>
public sealed class Polyhedron : RoomShape
{
    public const int MaxFaces = 20_000;
    public const int MaxSurfaces = 1_000;

    /// <summary>Another name for <see cref="MaxFaces"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostFaces = MaxFaces;

    /// <summary>Another name for <see cref="MaxSurfaces"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostSurfaces = MaxSurfaces;

    /// <summary>Faces whose corners are within this many metres of one plane are coplanar.</summary>
    private const double Flatness = 1e-3;

    /// <summary>Directions that line up with nothing that anyone would draw.</summary>
    private static readonly Vec3[] Probes = [Vec3.Toward(37.1234, 21.5678), Vec3.Toward(163.789, -48.321), Vec3.Toward(-71.357, 63.913)];

    private readonly Wall[] _occluders;

    /// <exception cref="ShapeException">The faces do not close round a room.</exception>
    public Polyhedron(IReadOnlyList<Face> faces)
    {
        var mesh = new ClosedMesh(faces);
        List<List<Face>> groups = Coplanar(mesh.Faces);
        Walls = [.. groups.Select(group => new Wall([.. group.Select(face => face.Corners.ToArray())]))];
        Surfaces = [.. groups.Zip(Walls, (group, wall) => Surface.Facing(wall.Normal, group[0].Name, wall.Area))];
        Volume = mesh.Volume;
        Bounds = mesh.Bounds;

        // A wall with the whole room in front of it can hide nothing; in a convex room that is all of them.
        Vec3[] corners = [.. Walls.SelectMany(wall => wall.Hull)];
        _occluders = Array.FindAll(Walls, wall => corners.Any(corner => wall.Height(corner) < -Flatness));
        Edges = [.. mesh.DiffractingEdges().Where(edge => Encloses(edge.At(edge.Length / 2)))];
    }

    public override IReadOnlyList<Surface> Surfaces { get; }

    public override double Volume { get; }

    public override (Vec3 Low, Vec3 High) Bounds { get; }

    public override IEnumerable<IReadOnlyList<Vec3>> Outline => Walls.SelectMany(wall => wall.Outline);

    /// <summary>One for each surface.</summary>
    internal Wall[] Walls { get; }

    internal Edge[] Edges { get; }

    public override double Clearance(Vec3 point)
    {
        double distance = double.PositiveInfinity;
        foreach (Wall wall in Walls)
        {
            distance = Math.Abs(wall.Height(point)) < distance ? Math.Min(distance, wall.DistanceTo(point)) : distance;
        }

        return Encloses(point) ? distance : -distance;
    }

    /// <summary>Two of three rays decide, since one might pass through an edge and count it twice.</summary>
    internal bool Encloses(Vec3 point) => Probes.Count(direction => Exits(point, direction) == 1) >= 2;

    internal bool IsClear(Vec3 from, Vec3 to)
    {
        foreach (Wall wall in _occluders)
        {
            if (wall.Blocks(from, to))
            {
                return false;
            }
        }

        return true;
    }

    internal override (Vec3 Normal, double Level) PlaneOf(int surface) => (Walls[surface].Normal, Walls[surface].Level);

    internal override Hit Cast(Vec3 origin, Vec3 direction)
    {
        Hit? nearest = null;
        for (int i = 0; i < Walls.Length; i++)
        {
            Wall wall = Walls[i];
            double closing = -wall.Normal.Dot(direction), distance = wall.Height(origin) / closing;
            if (closing > 0 && distance > -Wall.Tolerance && !(distance >= nearest?.Distance)
                && wall.Covers(origin + (direction * distance)))
            {
                nearest = new Hit(i, distance, wall.Normal);
            }
        }

        // A ray that finds a crack in a barely closed mesh is turned back.
        return nearest ?? new Hit(0, 0, direction);
    }

    private static List<List<Face>> Coplanar(IReadOnlyList<Face> faces)
    {
        // The largest face of each plane defines it; the groups then keep the order in which they were given.
        var groups = new List<(int First, Vec3 Normal, List<Face> Faces)>();
        foreach ((int index, Face face) in faces.Index().OrderByDescending(item => Polygon.AreaVector(item.Item.Corners).Length))
        {
            Vec3 normal = Polygon.AreaVector(face.Corners).Unit();
            int found = groups.FindIndex(group => group.Normal.Dot(normal) > 0.999 && group.Faces[0].Name == face.Name
                && face.Corners.All(corner => Math.Abs(group.Normal.Dot(corner - group.Faces[0].Corners[0])) < Flatness));
            if (found >= 0)
            {
                groups[found].Faces.Add(face);
            }
            else if (groups.Count < MaxSurfaces)
            {
                groups.Add((index, normal, [face]));
            }
            else
            {
                throw new ShapeException(
                    $"it has over {MaxSurfaces} flat surfaces; leave out detail under about half a metre, which reflects little.");
            }
        }

        return [.. groups.OrderBy(group => group.First).Select(group => group.Faces)];
    }

    /// <summary>How much more often a ray leaves the air than enters it.</summary>
    private int Exits(Vec3 origin, Vec3 direction)
    {
        int exits = 0;
        foreach (Wall wall in Walls)
        {
            double closing = -wall.Normal.Dot(direction), distance = wall.Height(origin) / closing;
            exits += distance > 0 && double.IsFinite(distance) && wall.Covers(origin + (direction * distance)) ? Math.Sign(closing) : 0;
        }

        return exits;
    }
}
