namespace RenderFarm.Acoustics.Geometry;

/// <summary>Which way something faces, held as a unit quaternion.</summary>
public readonly record struct Orientation
{
    private readonly double _scalar;
    private readonly Vec3 _vector;

    private Orientation(double scalar, Vec3 vector) => (_scalar, _vector) = (scalar, vector);

    /// <summary>Facing +x, upright.</summary>
    public static Orientation Ahead => new(1, Vec3.Zero);

    internal Basis Axes => new(Rotate(Basis.Identity.X), Rotate(Basis.Identity.Y), Rotate(Basis.Identity.Z));

    /// <summary>In degrees: yaw turns left, then pitch looks up, then roll lowers the right ear.</summary>
    public static Orientation FromAngles(double yaw, double pitch, double roll) =>
        About(Basis.Identity.Z, yaw).Then(About(Basis.Identity.Y, -pitch)).Then(About(Basis.Identity.X, roll));

    /// <summary>Looking along a direction, with the ears level.</summary>
    public static Orientation Along(Vec3 direction) => FromAngles(direction.Azimuth, direction.Elevation, 0);

    /// <summary>The turn that takes x, y and z to these axes, which are right-handed and of unit length.</summary>
    internal static Orientation FromAxes(Basis axes)
    {
        // Each row is the quaternion times one of its own parts. The one with the largest part loses no precision.
        (Vec3 x, Vec3 y, Vec3 z) = axes;
        (double Part, double Scalar, Vec3 Vector)[] multiples =
        [
            (x.X + y.Y + z.Z, 1 + x.X + y.Y + z.Z, new(y.Z - z.Y, z.X - x.Z, x.Y - y.X)),
            (x.X - y.Y - z.Z, y.Z - z.Y, new(1 + x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z)),
            (y.Y - x.X - z.Z, z.X - x.Z, new(x.Y + y.X, 1 + y.Y - x.X - z.Z, y.Z + z.Y)),
            (z.Z - x.X - y.Y, x.Y - y.X, new(z.X + x.Z, y.Z + z.Y, 1 + z.Z - x.X - y.Y)),
        ];
        (_, double scalar, Vec3 vector) = multiples.MaxBy(multiple => multiple.Part);
        double length = Math.Sqrt((scalar * scalar) + vector.Dot(vector));
        return new Orientation(scalar / length, vector / length);
    }

    /// <summary>Turns at a steady rate, by the shortest way.</summary>
    internal static Orientation Between(Orientation from, Orientation to, double fraction)
    {
        double cosine = (from._scalar * to._scalar) + from._vector.Dot(to._vector);
        double angle = Math.Acos(Math.Min(Math.Abs(cosine), 1));
        (double a, double b) = angle < 1e-6
            ? (1 - fraction, fraction)
            : (Math.Sin((1 - fraction) * angle) / Math.Sin(angle), Math.Sin(fraction * angle) / Math.Sin(angle));

        // q and -q are the same orientation; the one nearer to `from` gives the shorter turn.
        b = Math.CopySign(b, cosine);
        return new Orientation((a * from._scalar) + (b * to._scalar), (from._vector * a) + (to._vector * b));
    }

    private static Orientation About(Vec3 axis, double degrees)
    {
        (double sine, double cosine) = double.SinCosPi(degrees / 360);
        return new Orientation(cosine, axis * sine);
    }

    private Orientation Then(Orientation local) => new(
        (_scalar * local._scalar) - _vector.Dot(local._vector),
        (local._vector * _scalar) + (_vector * local._scalar) + _vector.Cross(local._vector));

    private Vec3 Rotate(Vec3 v) => v + (_vector.Cross(_vector.Cross(v) + (v * _scalar)) * 2);
}
