using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>Three orthonormal axes, right- or left-handed: a rotation, a reflection, or both.</summary>
internal readonly record struct Basis(Vec3 X, Vec3 Y, Vec3 Z)
{
    public static Basis Identity => new(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));

    /// <summary>Right-handed axes whose Z is a given unit vector.</summary>
    public static Basis Around(Vec3 z)
    {
        Vec3 x = z.Cross(Math.Abs(z.Z) < 0.9 ? Identity.Z : Identity.X).Unit();
        return new Basis(x, z.Cross(x), z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 ToWorld(Vec3 local) => (X * local.X) + (Y * local.Y) + (Z * local.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 ToLocal(Vec3 world) => new(X.Dot(world), Y.Dot(world), Z.Dot(world));
}
