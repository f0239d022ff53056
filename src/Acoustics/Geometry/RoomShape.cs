namespace RenderFarm.Acoustics.Geometry;

/// <summary>A flat part of a room's boundary.</summary>
/// <param name="Area">Square metres.</param>
public sealed record Surface(string Name, double Area);

/// <summary>Where a ray meets a room's boundary.</summary>
internal readonly record struct Hit(int Surface, double Distance, Vec3 Normal);

/// <summary>The geometry of a closed room.</summary>
public abstract class RoomShape
{
    private protected RoomShape()
    {
    }

    public abstract IReadOnlyList<Surface> Surfaces { get; }

    /// <summary>Cubic metres.</summary>
    public abstract double Volume { get; }

    /// <summary>The lowest and the highest corner of the box round the room.</summary>
    public abstract (Vec3 Low, Vec3 High) Bounds { get; }

    /// <summary>Square metres.</summary>
    public double Area => Surfaces.Sum(surface => surface.Area);

    /// <summary>The distance to the boundary in metres: positive inside, negative outside.</summary>
    public abstract double Clearance(Vec3 point);

    /// <summary>Every image up to an order, the direct path first, in an order that depends on the room alone.</summary>
    internal abstract IReadOnlyList<ImageSource> Images(int maxOrder);

    /// <summary>The surfaces that a path meets, from the source to the listener.</summary>
    internal abstract IEnumerable<int> Bounces(ImageSource image, Vec3 source, Vec3 listener);

    /// <summary>Follows a ray from inside the room along a unit direction.</summary>
    internal abstract Hit Cast(Vec3 origin, Vec3 direction);
}
