using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A <see cref="Basis"/> in each lane of a vector.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct BasisLanes(in Vec3Lanes x, in Vec3Lanes y, in Vec3Lanes z)
{
    private readonly Vec3Lanes _x = x;
    private readonly Vec3Lanes _y = y;
    private readonly Vec3Lanes _z = z;

    [MethodImpl(Jit.Inline)]
    public static BasisLanes All(in Basis axes) => new(Vec3Lanes.All(axes.X), Vec3Lanes.All(axes.Y), Vec3Lanes.All(axes.Z));

    [MethodImpl(Jit.Inline)]
    public Vec3Lanes ToWorld(in Vec3Lanes local) => (_x * local.X) + (_y * local.Y) + (_z * local.Z);

    [MethodImpl(Jit.Inline)]
    public Vec3Lanes ToLocal(in Vec3Lanes world) => new(_x.Dot(world), _y.Dot(world), _z.Dot(world));
}
