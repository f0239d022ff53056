using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A box along the axes.</summary>
internal readonly record struct Box(Vec3 Low, Vec3 High)
{
    public static Box Empty => new(new Vec3(1, 1, 1) * double.MaxValue, new Vec3(1, 1, 1) * double.MinValue);

    public bool IsEmpty => Low.X > High.X;

    public Vec3 Size => High - Low;

    public Vec3 Centre => (Low + High) / 2;

    public double HalfArea => (Size.X * Size.Y) + (Size.Y * Size.Z) + (Size.Z * Size.X);

    public static Box Around(IEnumerable<Vec3> points) => points.Aggregate(Empty, (box, point) => box.With(point));

    public static Box Around(Vec3 point, double reach) => new Box(point, point).Grown(reach);

    public Box With(Vec3 point) => With(new Box(point, point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box With(in Box other) => new(
        new Vec3(double.MinNative(Low.X, other.Low.X), double.MinNative(Low.Y, other.Low.Y), double.MinNative(Low.Z, other.Low.Z)),
        new Vec3(double.MaxNative(High.X, other.High.X), double.MaxNative(High.Y, other.High.Y), double.MaxNative(High.Z, other.High.Z)));

    public Box Grown(double metres) => new(Low - new Vec3(metres, metres, metres), High + new Vec3(metres, metres, metres));

    public bool Contains(Vec3 point) => Overlaps(new Box(point, point));

    public bool Overlaps(in Box other) =>
        Low.X <= other.High.X && Low.Y <= other.High.Y && Low.Z <= other.High.Z
        && High.X >= other.Low.X && High.Y >= other.Low.Y && High.Z >= other.Low.Z;

    /// <summary>The point at a share of the size along each axis.</summary>
    public Vec3 At(double x, double y, double z) => Low + new Vec3(x * Size.X, y * Size.Y, z * Size.Z);

    /// <summary>How far a ray from inside goes before it leaves.</summary>
    public double ExitDistance(Vec3 origin, Vec3 direction)
    {
        double nearest = double.PositiveInfinity;
        for (int axis = 0; axis < 3; axis++)
        {
            if (direction[axis] != 0)
            {
                nearest = Math.Min(nearest, ((direction[axis] > 0 ? High[axis] : Low[axis]) - origin[axis]) / direction[axis]);
            }
        }

        return Math.Max(nearest, 0);
    }
}
