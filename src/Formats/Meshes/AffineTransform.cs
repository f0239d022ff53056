using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Meshes;

/// <summary>Where the three axes and the origin go. In doubles, since surveyed models lie far from the origin.</summary>
internal readonly record struct AffineTransform(Vec3 X, Vec3 Y, Vec3 Z, Vec3 Origin)
{
    public static AffineTransform Identity { get; } = new(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1), Vec3.Zero);

    public bool Mirrors => X.Cross(Y).Dot(Z) < 0;

    /// <summary>Scales, then rotates, then translates.</summary>
    /// <param name="rotation">A quaternion of any length.</param>
    public static AffineTransform From(Vec3 translation, (Vec3 Vector, double Scalar) rotation, Vec3 scale)
    {
        (Vec3 v, double w) = rotation;
        double norm = v.Dot(v) + (w * w);
        Vec3 Rotate(Vec3 p) => norm == 0 ? p : p + (v.Cross(v.Cross(p) + (p * w)) * (2 / norm));

        return new AffineTransform(Rotate(Identity.X) * scale.X, Rotate(Identity.Y) * scale.Y, Rotate(Identity.Z) * scale.Z, translation);
    }

    public Vec3 Apply(Vec3 point) => ApplyLinear(point) + Origin;

    /// <summary>The transform that applies <paramref name="inner"/> and then this.</summary>
    public AffineTransform After(AffineTransform inner) =>
        new(ApplyLinear(inner.X), ApplyLinear(inner.Y), ApplyLinear(inner.Z), Apply(inner.Origin));

    private Vec3 ApplyLinear(Vec3 p) => (X * p.X) + (Y * p.Y) + (Z * p.Z);
}
