using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>The points on a listener's trajectory from which the room is traced. A listener who stands still has one.</summary>
internal sealed class TraceOrigins
{
    /// <summary>Bounds the work on a trajectory of many kilometres, whose steps are then longer.</summary>
    private const int MaxSteps = 200_000;

    /// <summary>The reach of the interpolation, in spacings.</summary>
    private const double KernelSpacings = 1.3;

    private readonly RoomShape _shape;
    private readonly double _reach;
    private readonly List<Vec3> _points = [];
    private readonly Dictionary<Cell, List<int>> _inCell = [];

    /// <summary>Walks the whole trajectory, whatever the scene's duration, so that a longer render starts with the same samples.</summary>
    public TraceOrigins(TracedRoom room, Trajectory listener, double spacingMetres)
    {
        (_shape, _reach) = (room.Shape, KernelSpacings * spacingMetres);
        double seconds = Math.Max(listener.SeenAllBy, 0);
        int steps = (int)Math.Min(Math.Ceiling(8 * seconds * listener.TopSpeed / spacingMetres), MaxSteps);
        var scratch = new FieldScratch();
        for (int step = 0; step <= steps; step++)
        {
            Vec3 point = listener.At(step == 0 ? 0 : seconds * step / steps).Position;
            NearBoundary.Gain(room, ref point, scratch.Surfaces);
            FindVisible(point, spacingMetres, scratch.Origins);
            if (scratch.Origins is [])
            {
                ref List<int>? inCell = ref CollectionsMarshal.GetValueRefOrAddDefault(_inCell, Cell.Of(point, _reach), out _);
                inCell ??= [];
                inCell.Add(_points.Count);
                _points.Add(point);
            }
        }
    }

    public int Count => _points.Count;

    public Vec3 this[int index] => _points[index];

    /// <summary>Replaces a list's content with the origins that stand for a place on the trajectory. Their weights sum to 1.</summary>
    public void Around(Vec3 listener, List<(int Index, double Weight)> found)
    {
        FindVisible(listener, _reach, found);
        if (found is [])
        {
            found.Add((Nearest(listener), 1));
        }

        double total = 0;
        foreach ((_, double weight) in found)
        {
            total += weight;
        }

        for (int i = 0; i < found.Count; i++)
        {
            found[i] = (found[i].Index, found[i].Weight / total);
        }
    }

    private int Nearest(Vec3 point) => Enumerable.Range(0, Count).MinBy(index => (_points[index] - point).Length);

    private void FindVisible(Vec3 point, double metres, List<(int Index, double Weight)> found)
    {
        found.Clear();
        var home = Cell.Of(point, _reach);
        for (int i = 0; i < 27; i++)
        {
            var cell = new Cell(home.X + (i % 3) - 1, home.Y + (i / 3 % 3) - 1, home.Z + (i / 9) - 1);
            foreach (int index in CollectionsMarshal.AsSpan(_inCell.GetValueOrDefault(cell)))
            {
                double nearness = 1 - Math.Pow((_points[index] - point).Length / metres, 2);
                if (nearness > 0 && _shape.IsClear(point, _points[index]))
                {
                    found.Add((index, nearness * nearness));
                }
            }
        }
    }
}
