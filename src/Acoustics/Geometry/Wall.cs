namespace RenderFarm.Acoustics.Geometry;

/// <summary>Faces that share a plane, a material and the side that they face.</summary>
internal sealed class Wall
{
    /// <summary>Metres by which a wall's outline counts as larger, so that no ray slips between two that meet.</summary>
    public const double Tolerance = 1e-5;

    private readonly Basis _axes;

    /// <summary>For each side of the hull, its inward normal and level.</summary>
    private readonly (Vec3 Inward, double Level)[] _sides;

    private readonly bool _fillsHull;

    /// <param name="faces">Each counter-clockwise seen from the air.</param>
    public Wall(Vec3[][] faces)
    {
        Faces = faces;
        Vec3 area = faces.Aggregate(Vec3.Zero, (sum, face) => sum + Polygon.AreaVector(face));
        Area = area.Length;
        Normal = area.Unit();
        Level = faces.SelectMany(face => face).Average(Normal.Dot);

        Vec3 across = Normal.Cross(Math.Abs(Normal.Z) < 0.9 ? Basis.Identity.Z : Basis.Identity.X).Unit();
        _axes = new Basis(across, Normal.Cross(across), Normal);
        Hull = Polygon.Hull(faces.SelectMany(face => face), _axes);
        _fillsHull = Polygon.AreaVector(Hull).Length < Area * (1 + 1e-9);
        _sides = [.. Hull.Select((corner, i) =>
        {
            Vec3 inward = Normal.Cross(Hull[(i + 1) % Hull.Length] - corner).Unit();
            return (inward, inward.Dot(corner) - Tolerance);
        })];
    }

    public Vec3[][] Faces { get; }

    /// <summary>The convex outline, counter-clockwise seen from the air.</summary>
    public Vec3[] Hull { get; }

    /// <summary>As few polygons as show the wall.</summary>
    public Vec3[][] Outline => _fillsHull ? [Hull] : Faces;

    /// <summary>Points into the air.</summary>
    public Vec3 Normal { get; }

    public double Level { get; }

    public double Area { get; }

    /// <summary>Metres in front of the plane.</summary>
    public double Height(Vec3 point) => Normal.Dot(point) - Level;

    public Vec3 Mirror(Vec3 point) => point - (Normal * (2 * Height(point)));

    /// <summary>Whether a point in the plane is on the wall, its outline included.</summary>
    public bool Covers(Vec3 point)
    {
        foreach ((Vec3 inward, double level) in _sides)
        {
            if (inward.Dot(point) < level)
            {
                return false;
            }
        }

        if (_fillsHull)
        {
            return true;
        }

        foreach (Vec3[] face in Faces)
        {
            if (Polygon.Contains(face, _axes, point) || Polygon.DistanceToOutline(face, point) <= Tolerance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a straight leg passes through. One that starts or ends on the wall does if it runs behind it.</summary>
    public bool Blocks(Vec3 from, Vec3 to)
    {
        (double a, double b) = (Height(from), Height(to));
        return (a < -Tolerance) != (b < -Tolerance) && Covers(from + ((to - from) * Math.Clamp(a / (a - b), 0, 1)));
    }

    public double DistanceTo(Vec3 point)
    {
        double height = Height(point);
        return Covers(point - (Normal * height)) ? Math.Abs(height) : Faces.Min(face => Polygon.DistanceToOutline(face, point));
    }
}
