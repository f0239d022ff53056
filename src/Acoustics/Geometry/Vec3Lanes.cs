using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A <see cref="Vec3"/> in each lane of a vector. Every lane gets the bits that one alone would.</summary>
[method: MethodImpl(Jit.Inline)]
internal struct Vec3Lanes(Vector<double> x, Vector<double> y, Vector<double> z)
{
    public Vector<double> X = x;
    public Vector<double> Y = y;
    public Vector<double> Z = z;

    public Vec3 this[int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => new(Lane.Of(ref X, lane), Lane.Of(ref Y, lane), Lane.Of(ref Z, lane));

        [MethodImpl(Jit.Inline)]
        set => (Lane.Of(ref X, lane), Lane.Of(ref Y, lane), Lane.Of(ref Z, lane)) = (value.X, value.Y, value.Z);
    }

    [MethodImpl(Jit.Inline)]
    public static Vec3Lanes operator +(in Vec3Lanes a, in Vec3Lanes b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Jit.Inline)]
    public static Vec3Lanes operator -(in Vec3Lanes a, in Vec3Lanes b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(Jit.Inline)]
    public static Vec3Lanes operator -(in Vec3Lanes a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(Jit.Inline)]
    public static Vec3Lanes operator *(in Vec3Lanes a, Vector<double> scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    [MethodImpl(Jit.Inline)]
    public static Vec3Lanes All(in Vec3 value) => new(new(value.X), new(value.Y), new(value.Z));

    [MethodImpl(Jit.Inline)]
    public readonly Vector<double> Dot(in Vec3Lanes other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}
