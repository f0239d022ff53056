using System.ComponentModel;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A flat part of a room's boundary.</summary>
/// <param name="Kind">What it is by the way that it faces: "floor", "ceiling" or "walls".</param>
/// <param name="Area">Square metres.</param>
public sealed record Surface(string Name, string Kind, double Area)
{
    /// <param name="normal">Points into the air.</param>
    /// <param name="name">Null to call it by its kind.</param>
    internal static Surface Facing(Vec3 normal, string? name, double area)
    {
        string kind = normal.Z switch { > 0.7 => "floor", < -0.3 => "ceiling", _ => "walls" };
        return new Surface(name ?? kind, kind, area);
    }
}

/// <summary>Where a ray meets a room's boundary.</summary>
internal readonly record struct Hit(int Surface, double Distance, Vec3 Normal);

/// <summary>The geometry of a closed room.</summary>
public abstract class RoomShape
{
    private readonly Lazy<Vec3> _defaultListenerPosition;

    private protected RoomShape() => _defaultListenerPosition = new(FindDefaultListenerPosition);

    public abstract IReadOnlyList<Surface> Surfaces { get; }

    /// <summary>Cubic metres.</summary>
    public abstract double Volume { get; }

    /// <summary>The lowest and the highest corner of the box round the room.</summary>
    public abstract (Vec3 Low, Vec3 High) Bounds { get; }

    /// <summary>The polygons of the boundary, for drawing it.</summary>
    public abstract IEnumerable<IReadOnlyList<Vec3>> Outline { get; }

    /// <summary>Square metres.</summary>
    public double Area => Surfaces.Sum(surface => surface.Area);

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

    /// <summary>The surfaces that a path meets, from the source to the listener.</summary>
    internal virtual IEnumerable<int> Bounces(Route route, Vec3 source, Vec3 listener) => route.Surfaces;

    /// <summary>A surface lies in the plane of the points p with normal · p = level.</summary>
    internal abstract (Vec3 Normal, double Level) PlaneOf(int surface);

    /// <summary>Points spread evenly through the room, always the same ones.</summary>
    internal IEnumerable<Vec3> PointsInside()
    {
        var random = new IndexedRandom(0);
        for (long i = 0; ; i += 3)
        {
            double Along(int axis) => double.Lerp(Bounds.Low[axis], Bounds.High[axis], random.Uniform(i + axis));
            if (new Vec3(Along(0), Along(1), Along(2)) is var point && Clearance(point) > 0)
            {
                yield return point;
            }
        }
    }

    /// <summary>Follows a ray from inside the room along a unit direction.</summary>
    internal abstract Hit Cast(Vec3 origin, Vec3 direction);

    private Vec3 FindDefaultListenerPosition()
    {
        Vec3 size = Bounds.High - Bounds.Low, middle = Bounds.Low + new Vec3(0.47 * size.X, 0.43 * size.Y, Math.Min(1.6, 0.6 * size.Z));
        Vec3 roomiest = PointsInside().Take(100).SelectMany(point => new[] { point with { Z = middle.Z }, point })
            .MaxBy(point => Clearance(point) * (point.Z == middle.Z ? 4 : 1));
        return Clearance(middle) >= Math.Min(0.5, Clearance(roomiest) / 2) ? middle : roomiest;
    }
}
