namespace RenderFarm.Acoustics.Geometry;

internal readonly record struct Triangle(Vec3 A, Vec3 B, Vec3 C)
{
    /// <summary>The normal about which the corners run counter-clockwise, as long as the area is large.</summary>
    public Vec3 AreaVector => (B - A).Cross(C - A) / 2;

    public Box Bounds => new Box(A, A).With(B).With(C);

    public Vec3 this[int corner] => corner switch { 0 => A, 1 => B, _ => C };

    /// <summary>Whether the foot of a point on the triangle's plane is inside it, or within a margin in metres of its sides.</summary>
    public bool Covers(Vec3 point, double margin)
    {
        Vec3 normal = AreaVector.Unit();
        bool IsInside(Vec3 from, Vec3 to) => normal.Cross(to - from).Dot(point - from) >= -margin * (to - from).Length;
        return IsInside(A, B) && IsInside(B, C) && IsInside(C, A);
    }

    /// <summary>The unit vector in the triangle's plane that points out across its side from a corner to the next.</summary>
    public Vec3 Outward(int corner) => (this[(corner + 1) % 3] - this[corner]).Unit().Cross(AreaVector.Unit());

    /// <summary>False if the triangle's bounds or its plane miss a box.</summary>
    public bool MayTouch(Box box)
    {
        Vec3 normal = AreaVector;
        double reach = (Math.Abs(normal.X * box.Size.X) + Math.Abs(normal.Y * box.Size.Y) + Math.Abs(normal.Z * box.Size.Z)) / 2;
        return Bounds.Overlaps(box) && Math.Abs(normal.Dot(box.Centre - A)) <= reach;
    }

    public double DistanceTo(Vec3 point) => Covers(point, 0)
        ? Math.Abs(AreaVector.Unit().Dot(point - A))
        : Math.Min(
            Polygon.DistanceToSegment(point, A, B),
            Math.Min(Polygon.DistanceToSegment(point, B, C), Polygon.DistanceToSegment(point, C, A)));
}
