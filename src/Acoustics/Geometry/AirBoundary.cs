namespace RenderFarm.Acoustics.Geometry;

/// <summary>A convex part of one side of a triangle that the air touches.</summary>
/// <param name="AreaVector">Points into the air.</param>
internal readonly record struct BarePiece(Side Side, Vec3[] Corners, Vec3 AreaVector)
{
    /// <summary>Any point as likely as another.</summary>
    public Vec3 RandomPoint(ref RandomStream random)
    {
        // Choose a triangle of the fan by its area, and fold a point of its parallelogram into it.
        double left = random.Uniform() * AreaVector.Length;
        int last = 2;
        for (; last < Corners.Length - 1; last++)
        {
            left -= new Triangle(Corners[0], Corners[last - 1], Corners[last]).AreaVector.Length;
            if (left < 0)
            {
                break;
            }
        }

        (double u, double v) = (random.Uniform(), random.Uniform());
        (u, v) = u + v > 1 ? (1 - u, 1 - v) : (u, v);
        return Corners[0] + ((Corners[last - 1] - Corners[0]) * u) + ((Corners[last] - Corners[0]) * v);
    }
}

/// <summary>The parts of a model's faces that bound the listener's air: neither covered, nor in another room, nor out of doors.</summary>
internal sealed class AirBoundary
{
    /// <summary>Square metres. A piece is tried with a walk for each of these that it has, within limits.</summary>
    private const double AreaPerWalk = 0.05;

    private const int MinWalks = 2;
    private const int MaxWalks = 16;

    private readonly List<int> _scratch = [];

    /// <summary>Finds the pieces by trying each side of each face.</summary>
    public AirBoundary(RoomModel model, AirRegion air)
    {
        var cutter = new FaceCutter(model);
        foreach (int triangle in Enumerable.Range(0, model.Mesh.Count).Where(triangle => air.Reach.Overlaps(model.Mesh[triangle].Bounds)))
        {
            var random = new RandomStream((ulong)triangle);
            foreach (Vec3[] corners in cutter.Cut(triangle))
            {
                // Most faces bound the air on one side, so one that seems to on neither may lie deep in a nook.
                if (AddBareSides(model, air, triangle, corners, bounces: 3, ref random) == 0)
                {
                    AddBareSides(model, air, triangle, corners, bounces: 10, ref random);
                }
            }
        }
    }

    /// <summary>For faces that are known to be closed, bare, and counter-clockwise seen from the air.</summary>
    public AirBoundary(RoomModel model)
    {
        for (int index = 0; index < model.Mesh.Count; index++)
        {
            Triangle triangle = model.Mesh[index];
            bool isFront = model.PlaneOf(new Side(index, IsFront: true)).Normal.Dot(triangle.AreaVector) > 0;
            Pieces.Add(new BarePiece(new Side(index, isFront), [triangle.A, triangle.B, triangle.C], triangle.AreaVector));
        }
    }

    public List<BarePiece> Pieces { get; } = [];

    /// <summary>The planes in which faces lie on each other.</summary>
    public HashSet<int> LayeredPlanes { get; } = [];

    /// <summary>Outside a window a few walks get in, so it takes a quarter of them.</summary>
    private static bool IsBare(RoomModel model, AirRegion air, BarePiece piece, int bounces, ref RandomStream random)
    {
        int walks = (int)Math.Clamp(piece.AreaVector.Length / AreaPerWalk, MinWalks, MaxWalks);
        int needed = (walks + 3) / 4;
        Vec3 normal = model.PlaneOf(piece.Side).Normal;
        for (int left = walks; needed > 0 && left >= needed; left--)
        {
            Vec3 origin = piece.RandomPoint(ref random);
            Location end = air.Walk(origin, random.Lambert(normal), model.Planes.PlaneOf(piece.Side.Triangle), bounces, ref random);
            needed -= end == Location.Inside ? 1 : 0;
        }

        return needed == 0;
    }

    /// <summary>Returns how many of a piece's sides touch the air or are hidden by a face that is drawn on them.</summary>
    private int AddBareSides(RoomModel model, AirRegion air, int triangle, Vec3[] corners, int bounces, ref RandomStream random)
    {
        Vec3 area = Polygon.AreaVector(corners);
        int found = 0;
        foreach (Side side in (ReadOnlySpan<Side>)[new(triangle, IsFront: true), new(triangle, IsFront: false)])
        {
            var piece = new BarePiece(side, corners, area.Dot(model.PlaneOf(side).Normal) > 0 ? area : -area);
            if (area.Length > 0 && IsBare(model, air, piece, bounces, ref random))
            {
                found++;
                if (IsOnTop(model, piece))
                {
                    Pieces.Add(piece);
                }
            }
        }

        return found;
    }

    private bool IsOnTop(RoomModel model, BarePiece piece)
    {
        (int triangle, bool isFront) = piece.Side;
        if (!model.SharesItsPlane(triangle))
        {
            return true;
        }

        int plane = model.Planes.PlaneOf(triangle);
        Vec3 centre = piece.Corners.Aggregate((sum, corner) => sum + corner) / piece.Corners.Length;
        int top = model.TopTriangle(plane, isFront, centre, _scratch);

        // A sliver's centre is within the margin of its neighbour, which does not lie on it for that.
        bool isCovered = top != triangle && top != RayCaster.None && model.Mesh[top].Covers(centre, 1e-9);
        if (isCovered && model.Mesh.LabelOf(top) != model.Mesh.LabelOf(triangle))
        {
            LayeredPlanes.Add(plane);
        }

        return !isCovered;
    }
}
