using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Routing;

/// <summary>
/// Image sources in a room of any shape. The room is cut into cells, and the costly part, a <see cref="BeamTree"/> for a
/// source anywhere in a cell, is kept for all sources and blocks. Each search then only checks that cell's candidates.
/// </summary>
internal sealed class SearchedRoutes(Polyhedron shape, Room room) : RouteFinder
{
    /// <summary>With more candidates than this, a search takes longer than the sound that it is for.</summary>
    private const int MaxCandidates = 100_000;

    private const long MaxBeamTests = 5_000_000;

    /// <summary>About 100 MB of candidates; then the cells are forgotten, and traced again as they are needed.</summary>
    private const int MaxKept = 400_000;

    /// <summary>A scene's reader, its planner and each renderer all ask, and the answer can take seconds.</summary>
    private static readonly ConditionalWeakTable<Polyhedron, ConcurrentDictionary<(int Order, string Reflects), (int, int)>> Estimates = [];

    private readonly double _cellMetres = Math.Cbrt(shape.Volume) / 12;
    private readonly bool[] _reflects = [.. Enumerable.Range(0, shape.Walls.Length).Select(room.Reflects)];
    private readonly DiffractionSearch? _diffraction = room.Diffraction && shape.Edges.Length > 0 ? new DiffractionSearch(shape) : null;
    private readonly ConcurrentDictionary<(int, int, int), Route[]> _cells = new();
    private int _kept;

    /// <summary>
    /// The highest order up to the room's own that can be searched in reasonable time, and its candidates in a typical cell.
    /// </summary>
    public (int Order, int Candidates) Affordable() =>
        Estimates.GetOrCreateValue(shape).GetOrAdd((room.ReflectionOrder, string.Concat(_reflects)), _ =>
        {
            (List<Route> routes, int order) =
                Tree().Trace(shape.DefaultListenerPosition, room.ReflectionOrder, MaxCandidates, MaxBeamTests);
            return (order, routes.Count);
        });

    public override void Find(Vec3 source, Vec3 listener, List<Route> found)
    {
        found.Clear();
        if (Unreflected(source, listener) is { } first)
        {
            found.Add(first);
        }

        foreach (Route route in Candidates(source).AsSpan(1))
        {
            if (Connects(route, source, listener) && !HasImage(found, route.ImageKey))
            {
                found.Add(route);
            }
        }
    }

    public override Route? Unreflected(Vec3 source, Vec3 listener) =>
        shape.IsClear(source, listener) ? Route.Direct : _diffraction?.Shortest(source, listener);

    /// <summary>A path through an edge passes the test in both orders of its two walls, and counts once.</summary>
    private static bool HasImage(List<Route> routes, ulong imageKey)
    {
        foreach (Route route in routes)
        {
            if (route.ImageKey == imageKey)
            {
                return true;
            }
        }

        return false;
    }

    private BeamTree Tree() => new(shape.Walls, _reflects, radius: _cellMetres * 0.87);

    private Route[] Candidates(Vec3 source)
    {
        Vec3 scaled = source / _cellMetres;
        (int X, int Y, int Z) cell = ((int)Math.Round(scaled.X), (int)Math.Round(scaled.Y), (int)Math.Round(scaled.Z));
        if (!_cells.TryGetValue(cell, out Route[]? routes))
        {
            routes = [.. Tree().Trace(new Vec3(cell.X, cell.Y, cell.Z) * _cellMetres, room.ReflectionOrder).Routes];
            if (Interlocked.Add(ref _kept, routes.Length) > MaxKept)
            {
                _kept = routes.Length;
                _cells.Clear();
            }

            _cells[cell] = routes;
        }

        return routes;
    }

    /// <summary>Traces back from the listener: each leg must meet its wall, from the front, and nothing else on the way.</summary>
    private bool Connects(Route route, Vec3 source, Vec3 listener)
    {
        int[] surfaces = route.Surfaces;
        Span<Vec3> bounces = stackalloc Vec3[surfaces.Length];
        Vec3 image = route.Mirror(source), point = listener;
        for (int i = surfaces.Length - 1; i >= 0; i--)
        {
            Wall wall = shape.Walls[surfaces[i]];
            (double before, double behind) = (wall.Height(point), -wall.Height(image));
            if (before < -Wall.Tolerance || behind < -Wall.Tolerance)
            {
                return false;
            }

            point += (image - point) * Math.Clamp(before / Math.Max(before + behind, 1e-12), 0, 1);
            bounces[i] = point;
            if (!wall.Covers(point))
            {
                return false;
            }

            image += wall.Normal * (2 * behind);
        }

        foreach (Vec3 bounce in bounces)
        {
            if (!shape.IsClear(source, bounce))
            {
                return false;
            }

            source = bounce;
        }

        return shape.IsClear(source, listener);
    }
}
