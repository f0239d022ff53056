using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Geometry;

/// <summary>A point or a direction. Right-handed, as in SOFA: x forward, y left, z up.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    public static Vec3 Zero => default;

    public static Vec3 Forward => new(1, 0, 0);

    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Degrees counter-clockwise from +x, from -180 to 180.</summary>
    public double Azimuth => double.RadiansToDegrees(Math.Atan2(Y, X));

    /// <summary>Degrees above the horizontal plane.</summary>
    public double Elevation => double.RadiansToDegrees(Math.Atan2(Z, double.Hypot(X, Y)));

    internal bool IsFinite => double.IsFinite(X + Y + Z);

    public double this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    /// <summary>The unit vector at an azimuth and an elevation in degrees.</summary>
    public static Vec3 Toward(double azimuth, double elevation)
    {
        (double sinAzimuth, double cosAzimuth) = double.SinCosPi(azimuth / 180);
        (double sinElevation, double cosElevation) = double.SinCosPi(elevation / 180);
        return new Vec3(cosAzimuth * cosElevation, sinAzimuth * cosElevation, sinElevation);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(Vec3 a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator /(Vec3 a, double divisor) => a * (1 / divisor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec3 other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Vec3 Cross(Vec3 other) => new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));

    /// <summary>The unit vector in this direction; <see cref="Forward"/> for a vector too short to have one.</summary>
    public Vec3 Unit() => Length is > 1e-12 and var length ? this / length : Forward;

    public override string ToString() => FormattableString.Invariant($"[{X:0.###}, {Y:0.###}, {Z:0.###}]");
}
