namespace RenderFarm.Acoustics.Geometry;

/// <summary>How much air a boundary holds, and where it is open.</summary>
internal sealed class AirVolume
{
    private const int Rays = 40_000;

    /// <summary>Fewer rays than this get out through hairlines that are no opening.</summary>
    private const int MinEscapes = 8;

    public AirVolume(RoomModel model, AirRegion air, IReadOnlyList<BarePiece> pieces)
    {
        Box faces = Box.Around(pieces.SelectMany(piece => piece.Corners));
        Bounds = faces.With(air.Start);
        double area = pieces.Sum(piece => piece.AreaVector.Length);

        // The area vectors of a closed boundary cancel, as do those of two openings opposite each other.
        bool mayBeClosed = pieces.Aggregate(Vec3.Zero, (sum, piece) => sum + piece.AreaVector).Length < 1e-7 * area;
        double meanPath = CastRays(model, air, pieces, area, mayBeClosed ? Rays / 20 : Rays);
        if (mayBeClosed && Escapes is [])
        {
            (CubicMetres, IsExact) = (Enclosed(pieces), true);
            return;
        }

        // The mean free path of a diffuse field is 4V / S in a room of any shape (Kosten, Acustica 10, 1960).
        meanPath = mayBeClosed ? CastRays(model, air, pieces, area, Rays) : meanPath;
        CubicMetres = meanPath * area / 4;
        if (Escapes.Count < MinEscapes)
        {
            Escapes.Clear();
        }

        // By reciprocity, an opening takes as large a share of the rays as a face of its size would.
        OpenArea = area * Escapes.Count / Rays;
    }

    /// <summary>For a boundary that is known to be closed.</summary>
    public AirVolume(IReadOnlyList<BarePiece> pieces)
    {
        Bounds = Box.Around(pieces.SelectMany(piece => piece.Corners));
        (CubicMetres, IsExact) = (Enclosed(pieces), true);
    }

    public double CubicMetres { get; }

    /// <summary>Whether the pieces close round the air with nothing missing.</summary>
    public bool IsExact { get; }

    /// <summary>Square metres.</summary>
    public double OpenArea { get; }

    public Box Bounds { get; }

    /// <summary>The rays that got out, each from where it left a face to where it left the bounds.</summary>
    public List<(Vec3 From, Vec3 To)> Escapes { get; } = [];

    /// <summary>By the divergence theorem.</summary>
    private double Enclosed(IReadOnlyList<BarePiece> pieces) =>
        Math.Abs(pieces.Sum(piece => (piece.Corners[0] - Bounds.Low).Dot(piece.AreaVector))) / 3;

    /// <summary>Sends rays evenly from the whole boundary, and returns their mean length.</summary>
    private double CastRays(RoomModel model, AirRegion air, IReadOnlyList<BarePiece> pieces, double area, int rays)
    {
        var random = new RandomStream(4);
        Box within = Bounds.Grown(TriangleMesh.SlipMetres);
        (double due, double metres) = (0.5, 0);
        Escapes.Clear();
        foreach (BarePiece piece in pieces)
        {
            for (due += rays * piece.AreaVector.Length / area; due >= 1; due--)
            {
                Vec3 origin = piece.RandomPoint(ref random);
                Vec3 direction = random.Lambert(model.PlaneOf(piece.Side).Normal);
                int plane = model.Planes.PlaneOf(piece.Side.Triangle);
                double distance = model.Caster.Cast(origin, direction, plane).Distance;
                if (distance <= within.ExitDistance(origin, direction))
                {
                    metres += distance;
                    continue;
                }

                // It counts twice, for the ray that the opening would send back.
                distance = Bounds.ExitDistance(origin, direction);
                metres += 2 * distance;
                if (air.LeadsOut(origin, direction, plane, ref random))
                {
                    Escapes.Add((origin, origin + (direction * distance)));
                }
            }
        }

        return metres / rays;
    }
}
