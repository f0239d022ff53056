using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>The part of a grid's cell that can be seen from one point in it.</summary>
/// <param name="Index">Differs for each probe of the grid.</param>
/// <param name="Viewpoint">Whoever sees this point is in the same air.</param>
internal sealed record Probe(int Index, Vec3 Viewpoint, Vec3 Centroid, double CubicMetres);

/// <summary>
/// Cuts a room into probes, in which the rays' energy is gathered. A cell that a wall runs through has a probe on each side, so no
/// energy is ever taken from behind a wall. Cells are divided when they are first needed. Thread-safe.
/// </summary>
internal sealed class ProbeGrid
{
    private const int MaxProbesPerCell = 4;
    private const int MaxCells = 60_000;
    private const double MinCellMetres = 0.4;

    /// <summary>A cell is measured by this many points along each side.</summary>
    private const int SamplesPerSide = 4;

    /// <summary>The reach of the interpolation, in cells. Nearer to 1 it follows a doorway better, and is noisier.</summary>
    private const double KernelCells = 1.5;

    private readonly RoomShape _shape;
    private readonly Vec3 _cellSize;
    private readonly Vec3 _cellsPerMetre;
    private readonly (int X, int Y, int Z) _counts;
    private readonly CellProbes?[] _cells;

    /// <param name="probes">About how many the air is to be cut into.</param>
    public ProbeGrid(RoomShape shape, int probes)
    {
        _shape = shape;
        Bounds = new Box(shape.Bounds.Low, shape.Bounds.High).Grown(1e-4);
        Vec3 size = Bounds.Size;
        double metres = Math.Max(Math.Cbrt(shape.Volume / probes), MinCellMetres);
        static int Count(double extent, double metres) => Math.Max((int)Math.Round(extent / metres), 1);
        while ((double)Count(size.X, metres) * Count(size.Y, metres) * Count(size.Z, metres) > MaxCells)
        {
            metres *= 1.1;
        }

        _counts = (Count(size.X, metres), Count(size.Y, metres), Count(size.Z, metres));
        _cellSize = new Vec3(size.X / _counts.X, size.Y / _counts.Y, size.Z / _counts.Z);
        _cellsPerMetre = new Vec3(1 / _cellSize.X, 1 / _cellSize.Y, 1 / _cellSize.Z);
        _cells = new CellProbes?[_counts.X * _counts.Y * _counts.Z];
        CellMetres = metres;
    }

    public Box Bounds { get; }

    public double CellMetres { get; }

    /// <summary>No probe's index is as high.</summary>
    public int IndexLimit => _cells.Length * MaxProbesPerCell;

    /// <summary>The probe that a point is in, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Probe? At(Vec3 point)
    {
        Vec3 at = InCells(point);
        if (!(at.X >= 0 && at.Y >= 0 && at.Z >= 0 && at.X < _counts.X && at.Y < _counts.Y && at.Z < _counts.Z))
        {
            return null;
        }

        CellProbes cell = CellAt((int)at.X, (int)at.Y, (int)at.Z);
        if (cell.IsEmpty)
        {
            return cell.Probes[0];
        }

        foreach (Probe probe in cell.Probes)
        {
            if (_shape.IsClear(point, probe.Viewpoint))
            {
                return probe;
            }
        }

        return null;
    }

    /// <summary>Replaces a list's content with the probes near a point that it sees. Their weights fall smoothly to 0.</summary>
    public void Around(Vec3 point, List<(Probe Probe, double Weight)> found)
    {
        found.Clear();
        if (!Bounds.Grown(CellMetres / 2).Contains(point))
        {
            return;
        }

        Vec3 at = InCells(point);
        static (int First, int Last) Reach(double at, int count) =>
            (Math.Max((int)Math.Floor(at - KernelCells), 0), Math.Min((int)Math.Floor(at + KernelCells), count - 1));
        ((int x0, int x1), (int y0, int y1), (int z0, int z1)) = (Reach(at.X, _counts.X), Reach(at.Y, _counts.Y), Reach(at.Z, _counts.Z));
        for (int z = z0; z <= z1; z++)
        {
            for (int y = y0; y <= y1; y++)
            {
                for (int x = x0; x <= x1; x++)
                {
                    AddVisible(CellAt(x, y, z), point, found);
                }
            }
        }
    }

    private void AddVisible(CellProbes cell, Vec3 point, List<(Probe Probe, double Weight)> found)
    {
        foreach (Probe probe in cell.Probes)
        {
            Vec3 offset = InCells(probe.Centroid) - InCells(point);
            double nearness = 1 - (offset.Dot(offset) / (KernelCells * KernelCells));
            if (nearness > 0 && _shape.IsClear(point, probe.Viewpoint))
            {
                found.Add((probe, nearness * nearness));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 InCells(Vec3 point)
    {
        Vec3 offset = point - Bounds.Low;
        return new Vec3(offset.X * _cellsPerMetre.X, offset.Y * _cellsPerMetre.Y, offset.Z * _cellsPerMetre.Z);
    }

    /// <summary>Two threads may divide one cell at once, and then come to the same result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CellProbes CellAt(int x, int y, int z)
    {
        int index = (((z * _counts.Y) + y) * _counts.X) + x;
        return _cells[index] ??= Divide(index, Bounds.Low + new Vec3(x * _cellSize.X, y * _cellSize.Y, z * _cellSize.Z));
    }

    private CellProbes Divide(int index, Vec3 low)
    {
        var box = new Box(low, low + _cellSize);
        double cubicMetres = _cellSize.X * _cellSize.Y * _cellSize.Z;
        if (_shape.IsEmpty(box.Grown(-1e-3)))
        {
            return new CellProbes([new Probe(index * MaxProbesPerCell, box.Centre, box.Centre, cubicMetres)], IsEmpty: true);
        }

        const int Samples = SamplesPerSide * SamplesPerSide * SamplesPerSide;
        var random = new RandomStream((ulong)index);
        double Jittered(int step) => ((step % SamplesPerSide) + random.Uniform()) / SamplesPerSide;
        List<Vec3> left = [.. Enumerable.Range(0, Samples)
            .Select(i => box.At(Jittered(i), Jittered(i / SamplesPerSide), Jittered(i / SamplesPerSide / SamplesPerSide)))];

        // A point belongs to the first probe that it sees, here as for the rays.
        var probes = new List<Probe>();
        while (left.Count > 0 && probes.Count < MaxProbesPerCell)
        {
            Vec3 middle = Mean(left);
            Vec3 viewpoint = left.MinBy(point => (point - middle).Length);
            List<Vec3> seen = left.FindAll(point => _shape.IsClear(point, viewpoint));
            left.RemoveAll(seen.Contains);
            probes.Add(new Probe((index * MaxProbesPerCell) + probes.Count, viewpoint, Mean(seen), cubicMetres * seen.Count / Samples));
        }

        return new CellProbes([.. probes], IsEmpty: false);

        static Vec3 Mean(List<Vec3> points) => points.Aggregate((sum, point) => sum + point) / points.Count;
    }

    /// <param name="IsEmpty">Whether no face lies in the cell, which is then one probe.</param>
    private sealed record CellProbes(Probe[] Probes, bool IsEmpty);
}
