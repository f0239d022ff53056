using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Meshes;

namespace RenderFarm.Formats.Tracks;

/// <summary>The ways in which trackers state a turn, each as the axes that it leads to.</summary>
internal static class Rotations
{
    /// <summary>One turn about the axis that the three angles point along, by their length.</summary>
    public const string Helical = "helical";

    /// <summary>The others are the order of three turns about the fixed axes.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx", Helical];

    public static Basis FromQuaternion(Vec3 vector, double scalar)
    {
        var turn = AffineTransform.From(Vec3.Zero, (vector, scalar), new Vec3(1, 1, 1));
        return new Basis(turn.X, turn.Y, turn.Z);
    }

    public static Basis FromAngles(Vec3 degrees, string kind)
    {
        if (kind == Helical)
        {
            return degrees == Vec3.Zero ? Basis.Identity : About(degrees.Unit(), degrees.Length);
        }

        Basis axes = Basis.Identity;
        foreach (int axis in kind.Select(letter => letter - 'x'))
        {
            Basis turn = About(new Vec3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0), degrees[axis]);
            axes = new Basis(turn.ToWorld(axes.X), turn.ToWorld(axes.Y), turn.ToWorld(axes.Z));
        }

        return axes;
    }

    private static Basis About(Vec3 axis, double degrees)
    {
        (double sine, double cosine) = double.SinCosPi(degrees / 360);
        return FromQuaternion(axis * sine, cosine);
    }
}
