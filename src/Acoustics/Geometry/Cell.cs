namespace RenderFarm.Acoustics.Geometry;

/// <summary>A cube of a grid, which is shifted so that round coordinates do not lie on its borders.</summary>
internal readonly record struct Cell(long X, long Y, long Z)
{
    private const double Shift = 0.381966;

    public static Cell Of(Vec3 point, double metres) => new(
        (long)Math.Floor((point.X / metres) + Shift),
        (long)Math.Floor((point.Y / metres) + Shift),
        (long)Math.Floor((point.Z / metres) + Shift));

    /// <summary>A record's own hash is a sum of small multiples, under which a grid's cells collide by the thousand.</summary>
    public override int GetHashCode() => HashCode.Combine(X, Y, Z);
}
