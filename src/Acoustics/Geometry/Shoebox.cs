using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A box with one corner at the origin. Its images form a lattice and all are visible, so nothing is searched.</summary>
public sealed class Shoebox(Vec3 size) : RoomShape
{
    /// <summary>For each axis, the index of the surface at 0 and of the one opposite.</summary>
    private static readonly (int Low, int High)[] SurfacesAcross = [(5, 3), (2, 4), (0, 1)];

    private static readonly Vec3[] Normals = [Basis.Identity.X, Basis.Identity.Y, Basis.Identity.Z];

    /// <summary>For each axis, the surface at 0 and then the one opposite, each with its normal into the room.</summary>
    private static readonly (int Surface, Vec3 Normal)[] Exits =
    [
        (SurfacesAcross[0].Low, Normals[0]), (SurfacesAcross[0].High, -Normals[0]),
        (SurfacesAcross[1].Low, Normals[1]), (SurfacesAcross[1].High, -Normals[1]),
        (SurfacesAcross[2].Low, Normals[2]), (SurfacesAcross[2].High, -Normals[2]),
    ];

    public Vec3 Size { get; } = size;

    /// <summary>The walls run counter-clockwise from the origin, as along a floor plan: wall0 lies on the x axis.</summary>
    public override IReadOnlyList<Surface> Surfaces { get; } =
    [
        new("floor", "floor", size.X * size.Y),
        new("ceiling", "ceiling", size.X * size.Y),
        new("wall0", "walls", size.X * size.Z),
        new("wall1", "walls", size.Y * size.Z),
        new("wall2", "walls", size.X * size.Z),
        new("wall3", "walls", size.Y * size.Z),
    ];

    public override double Volume => Size.X * Size.Y * Size.Z;

    public override (Vec3 Low, Vec3 High) Bounds => (Vec3.Zero, Size);

    public override IEnumerable<IReadOnlyList<Vec3>> Outline =>
        FloorPlan.Extrude([(0, 0), (Size.X, 0), (Size.X, Size.Y), (0, Size.Y)], Size.Z).Outline;

    public override double Clearance(Vec3 point) =>
        Math.Min(Math.Min(Gap(point.X, Size.X), Gap(point.Y, Size.Y)), Gap(point.Z, Size.Z));

    /// <summary>Every image up to an order, the direct path first.</summary>
    internal IReadOnlyList<Route> Images(int maxOrder) =>
    [
        .. from x in Around(maxOrder)
           from y in Around(maxOrder - Math.Abs(x))
           from z in Around(maxOrder - Math.Abs(x) - Math.Abs(y))
           orderby Math.Abs(x) + Math.Abs(y) + Math.Abs(z)
           select Image(x, y, z),
    ];

    internal override IEnumerable<int> Bounces(Route route, Vec3 source, Vec3 listener)
    {
        // Unfolded, the path is a straight line that crosses one lattice plane at each bounce.
        Vec3 start = route.Mirror(source);
        Vec3 centre = route.Mirror(Size / 2);
        return from axis in Enumerable.Range(0, 3)
               from plane in PlanesCrossed((int)Math.Floor(centre[axis] / Size[axis]))
               orderby ((plane * Size[axis]) - start[axis]) / (listener[axis] - start[axis])
               select SurfaceAt(axis, plane);
    }

    internal override (Vec3 Normal, double Level) PlaneOf(int surface)
    {
        int axis = Array.FindIndex(SurfacesAcross, pair => pair.Low == surface || pair.High == surface);
        return (Normals[axis], SurfacesAcross[axis].Low == surface ? 0 : Size[axis]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Hit Cast(Vec3 origin, Vec3 direction, int fromPlane = Hit.NoPlane)
    {
        // A ray's direction is random, so each branch here would be mispredicted half the time.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static double Exit(double from, double along, double extent) =>
            along == 0 ? double.PositiveInfinity : Math.Abs(((extent * Convert.ToInt32(along > 0)) - from) / along);
        double x = Exit(origin.X, direction.X, Size.X);
        double y = Exit(origin.Y, direction.Y, Size.Y);
        double z = Exit(origin.Z, direction.Z, Size.Z);
        double distance = double.MinNative(x, double.MinNative(y, z));
        int axis = Convert.ToInt32(x != distance) << Convert.ToInt32(y != distance);
        int highs = Convert.ToInt32(direction.X > 0) | (Convert.ToInt32(direction.Y > 0) << 1) | (Convert.ToInt32(direction.Z > 0) << 2);
        (int surface, Vec3 normal) = Exits[(2 * axis) + ((highs >> axis) & 1)];
        return new Hit(surface, distance, normal, surface);
    }

    internal override bool IsClear(Vec3 from, Vec3 to, int fromPlane = Hit.NoPlane, int toPlane = Hit.NoPlane) => true;

    internal override bool IsEmpty(Box box) => true;

    internal override void FindNearSurfaces(Vec3 point, double metres, List<(int Surface, Plane Plane)> found)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (point[axis] < metres)
            {
                found.Add((SurfacesAcross[axis].Low, new Plane(Normals[axis], 0)));
            }

            if (Size[axis] - point[axis] < metres)
            {
                found.Add((SurfacesAcross[axis].High, new Plane(-Normals[axis], -Size[axis])));
            }
        }
    }

    private static double Gap(double coordinate, double extent) => Math.Min(coordinate, extent - coordinate);

    private static IEnumerable<int> Around(int reach) => Enumerable.Range(-reach, (2 * reach) + 1);

    /// <summary>The lattice planes between a cell and the room, which is cell 0 and lies between planes 0 and 1.</summary>
    private static IEnumerable<int> PlanesCrossed(int cell) => Enumerable.Range(Math.Min(cell + 1, 1), Math.Abs(cell));

    private static int SurfaceAt(int axis, int plane) => int.IsEvenInteger(plane) ? SurfacesAcross[axis].Low : SurfacesAcross[axis].High;

    private Route Image(int x, int y, int z)
    {
        static double Flip(int cell) => int.IsEvenInteger(cell) ? 1 : -1;
        static double Shift(int cell) => int.IsEvenInteger(cell) ? cell : cell + 1;

        int[] cells = [x, y, z];
        return new Route(
            new Basis(Basis.Identity.X * Flip(x), Basis.Identity.Y * Flip(y), Basis.Identity.Z * Flip(z)),
            new Vec3(Shift(x) * Size.X, Shift(y) * Size.Y, Shift(z) * Size.Z),
            [.. cells.SelectMany((cell, axis) => PlanesCrossed(cell).Select(plane => SurfaceAt(axis, plane)))]);
    }
}
