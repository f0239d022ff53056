using System.ComponentModel;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A flat part of a room's boundary.</summary>
/// <param name="Kind">What it is by the way that it faces: "floor", "ceiling" or "walls".</param>
/// <param name="Area">Square metres.</param>
public sealed record Surface(string Name, string Kind, double Area)
{
    /// <summary>The <see cref="Face.Group"/> of its faces.</summary>
    public string? Group { get; init; }

    /// <param name="normal">Points into the air.</param>
    internal static string KindFacing(Vec3 normal) => normal.Z switch { > 0.7 => "floor", < -0.3 => "ceiling", _ => "walls" };
}

/// <summary>Where a ray meets a room's boundary.</summary>
/// <param name="Normal">Points to the side that the ray came from.</param>
/// <param name="Plane">Names the plane that was met, so that a ray that leaves it does not meet it again.</param>
internal readonly record struct Hit(int Surface, double Distance, Vec3 Normal, int Plane)
{
    /// <summary>In place of a surface: the ray has left the room for good.</summary>
    public const int Outside = -1;

    public const int NoPlane = RayCaster.None;

    public static Hit Nothing => new(Outside, double.PositiveInfinity, Vec3.Zero, NoPlane);
}

/// <summary>The geometry of a room.</summary>
public abstract class RoomShape
{
    /// <summary>Ends the search for points in a room that has next to no air.</summary>
    private const int MaxPointsTried = 100_000;

    private readonly Lazy<Vec3> _defaultListenerPosition;

    private protected RoomShape() => _defaultListenerPosition = new(FindDefaultListenerPosition);

    public abstract IReadOnlyList<Surface> Surfaces { get; }

    /// <summary>Cubic metres.</summary>
    public abstract double Volume { get; }

    /// <summary>The lowest and the highest corner of the box round the room.</summary>
    public abstract (Vec3 Low, Vec3 High) Bounds { get; }

    /// <summary>The polygons of the boundary, for drawing it.</summary>
    public abstract IEnumerable<IReadOnlyList<Vec3>> Outline { get; }

    /// <summary>Square metres of the boundary through which sound gets out.</summary>
    public virtual double OpenArea => 0;

    /// <summary>Square metres of the whole boundary: the surfaces and the openings.</summary>
    public double Area => Surfaces.Sum(surface => surface.Area) + OpenArea;

    /// <summary>
    /// A place for a listener: at ear height near the middle, off the lines of symmetry on which reflections would
    /// coincide. Where the middle is not open air, it is a roomy spot elsewhere.
    /// </summary>
    public Vec3 DefaultListenerPosition => _defaultListenerPosition.Value;

    /// <summary>Another name for <see cref="DefaultListenerPosition"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Vec3 Seat => DefaultListenerPosition;

    /// <summary>The distance to the boundary in metres: positive inside, negative outside.</summary>
    public abstract double Clearance(Vec3 point);

    /// <summary>As <see cref="Clearance"/>, but positive beyond the room's openings too.</summary>
    internal virtual double AudibleClearance(Vec3 point) => Clearance(point);

    /// <summary>The surfaces that a path meets, from the source to the listener.</summary>
    internal virtual IEnumerable<int> Bounces(Route route, Vec3 source, Vec3 listener) => route.Surfaces;

    /// <summary>A surface lies in the plane of the points p with normal · p = level.</summary>
    internal abstract (Vec3 Normal, double Level) PlaneOf(int surface);

    /// <summary>Points spread evenly through the room, always the same ones.</summary>
    internal IEnumerable<Vec3> PointsInside()
    {
        var random = new IndexedRandom(0);
        for (long i = 0; i < 3 * MaxPointsTried; i += 3)
        {
            double Along(int axis) => double.Lerp(Bounds.Low[axis], Bounds.High[axis], random.Uniform(i + axis));
            if (new Vec3(Along(0), Along(1), Along(2)) is var point && Clearance(point) > 0)
            {
                yield return point;
            }
        }
    }

    /// <summary>Follows a ray from inside the room along a unit direction.</summary>
    /// <param name="fromPlane">The <see cref="Hit.Plane"/> that the ray leaves, if it starts on the boundary.</param>
    internal abstract Hit Cast(Vec3 origin, Vec3 direction, int fromPlane = Hit.NoPlane);

    /// <summary>Whether no face lies within a box, so that all points in it see each other.</summary>
    internal abstract bool IsEmpty(Box box);

    /// <summary>Adds the large surfaces that a point faces squarely from within some metres, each with its plane.</summary>
    internal abstract void FindNearSurfaces(Vec3 point, double metres, List<(int Surface, Plane Plane)> found);

    /// <summary>Whether two points in the room see each other. Each may be on a plane of the boundary.</summary>
    internal abstract bool IsClear(Vec3 from, Vec3 to, int fromPlane = Hit.NoPlane, int toPlane = Hit.NoPlane);

    private Vec3 FindDefaultListenerPosition()
    {
        Vec3 size = Bounds.High - Bounds.Low, middle = Bounds.Low + new Vec3(0.47 * size.X, 0.43 * size.Y, Math.Min(1.6, 0.6 * size.Z));
        Vec3 roomiest = PointsInside().Take(100).DefaultIfEmpty(middle).SelectMany(point => new[] { point with { Z = middle.Z }, point })
            .MaxBy(point => Clearance(point) * (point.Z == middle.Z ? 4 : 1));
        return Clearance(middle) >= Math.Min(0.5, Clearance(roomiest) / 2) ? middle : roomiest;
    }
}
