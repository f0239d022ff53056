namespace RenderFarm.Acoustics.Geometry;

/// <summary>The bare faces that share a plane, a material and the side that they face.</summary>
internal sealed class Wall
{
    /// <summary>Metres by which a wall's outline counts as larger, so that no ray slips between two that meet.</summary>
    public const double Tolerance = 1e-5;

    private readonly RoomModel _model;
    private readonly Side _side;

    /// <summary>For each side of the hull, its inward normal and level.</summary>
    private readonly Plane[] _borders;

    /// <param name="isLayered">Whether faces of different materials lie on each other in its plane.</param>
    public Wall(RoomModel model, BarePiece[] pieces, double area, bool isLayered)
    {
        (_model, _side, Area) = (model, pieces[0].Side, area);
        PlaneIndex = model.Planes.PlaneOf(_side.Triangle);
        (Normal, Level) = model.PlaneOf(_side);
        Hull = Polygon.Hull(pieces.SelectMany(piece => piece.Corners).Distinct(), Basis.Around(Normal));
        Hull = Hull.Length < 3 ? pieces[0].Corners : Hull;
        FillsHull = !isLayered && Polygon.AreaVector(Hull).Length < Area * (1 + 1e-9);
        _borders = [.. Hull.Select((corner, i) =>
        {
            Vec3 inward = Normal.Cross(Hull[(i + 1) % Hull.Length] - corner).Unit();
            return new Plane(inward, inward.Dot(corner) - Tolerance);
        })];
    }

    /// <summary>The convex outline, counter-clockwise seen from the air.</summary>
    public Vec3[] Hull { get; }

    public bool FillsHull { get; }

    /// <summary>Its plane's number in the model, which rays that leave it pass over.</summary>
    public int PlaneIndex { get; }

    /// <summary>Points into the air.</summary>
    public Vec3 Normal { get; }

    public double Level { get; }

    public double Area { get; }

    /// <summary>Metres in front of the plane.</summary>
    public double Height(Vec3 point) => Normal.Dot(point) - Level;

    public Vec3 Mirror(Vec3 point) => point - (Normal * (2 * Height(point)));

    /// <summary>Whether a point in the plane may be on the wall. This is quick, and comes before all else.</summary>
    public bool HullCovers(Vec3 point)
    {
        foreach (ref readonly Plane border in _borders.AsSpan())
        {
            if (border.Height(point) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the wall is what shows at a point within its hull.</summary>
    public bool ShowsAt(Vec3 point) => FillsHull
        || (_model.TopTriangle(PlaneIndex, _side.IsFront, point, []) is not RayCaster.None and var top
            && _model.Mesh.LabelOf(top) == _model.Mesh.LabelOf(_side.Triangle));
}
