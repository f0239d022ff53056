using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Routing;

/// <summary>Which images are searched for in a room.</summary>
/// <param name="HasImage">For each surface.</param>
/// <param name="Order">The highest, up to the room's own, that can be searched in reasonable time.</param>
/// <param name="Candidates">How many chains of bounces that makes for a typical source.</param>
internal sealed record SearchPlan(bool[] HasImage, int Order, int Candidates);

/// <summary>
/// Image sources in a room of any shape. The room is cut into cells, and the costly part, a <see cref="BeamTree"/> for a
/// source anywhere in a cell, is kept for all sources and blocks. Each search then only checks that cell's candidates.
/// </summary>
internal sealed class SearchedRoutes(Polyhedron shape, Enclosure room) : RouteFinder
{
    /// <summary>With more candidates than this, a search takes longer than the sound that it is for.</summary>
    private const int MaxCandidates = 100_000;

    private const long MaxBeamTests = 5_000_000;

    /// <summary>About 100 MB of candidates. A cell that has been forgotten is traced again when it is needed.</summary>
    private const int MaxKept = 400_000;

    /// <summary>Square metres. Where not every wall can be searched, a smaller one has no image: it mirrors only the top octaves.</summary>
    private const double MinLargeWallArea = 1;

    private const int MaxLargeWalls = 150;

    /// <summary>A scene's reader, its planner and each renderer all ask, and the answer can take seconds.</summary>
    private static readonly ConditionalWeakTable<Polyhedron, ConcurrentDictionary<(int Order, string Mirrors), SearchPlan>> Plans = [];

    private readonly double _cellMetres = Math.Cbrt(Math.Max(shape.Volume, 1e-3)) / 12;
    private readonly Lazy<DiffractionSearch> _diffraction = new(() => new DiffractionSearch(shape));
    private readonly CandidateCache _cells = new(MaxKept);
    private SearchPlan? _plan;

    /// <summary>Every reflecting wall if the room's order can be searched with them all; else a model's large walls alone.</summary>
    public SearchPlan Plan => _plan ??= ChoosePlan();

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
        shape.IsClear(source, listener) ? Route.Direct : room.Diffraction ? WayRound(source, listener) : null;

    /// <summary>Null if no sound gets from the one to the other.</summary>
    public Route? WayRound(Vec3 source, Vec3 listener) => _diffraction.Value.Shortest(source, listener);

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

    private SearchPlan ChoosePlan()
    {
        int[] reflecting = [.. Enumerable.Range(0, shape.Walls.Length).Where(room.Mirrors)];
        int[] large = [.. reflecting.OrderByDescending(wall => shape.Walls[wall].Area)
            .TakeWhile((wall, rank) => rank < MaxLargeWalls && (rank < 6 || shape.Walls[wall].Area >= MinLargeWallArea))];
        bool hasDetail = shape.Surfaces.Skip(shape.Walls.Length).Any(surface => surface.Area > 0);
        SearchPlan plan = Estimate(hasDetail ? large : reflecting);
        return plan.Order < room.ReflectionOrder && shape.IsDrawn ? Estimate(large) : plan;
    }

    private SearchPlan Estimate(int[] walls)
    {
        var hasImage = new bool[shape.Surfaces.Count];
        Array.ForEach(walls, wall => hasImage[wall] = true);
        return Plans.GetOrCreateValue(shape).GetOrAdd((room.ReflectionOrder, string.Concat(hasImage)), _ =>
        {
            (List<Route> routes, int order) =
                Tree(hasImage).Trace(shape.DefaultListenerPosition, room.ReflectionOrder, MaxCandidates, MaxBeamTests);
            return new SearchPlan(hasImage, order, routes.Count);
        });
    }

    private BeamTree Tree(bool[] hasImage) => new(shape.Walls, hasImage, radius: _cellMetres * 0.87);

    private Route[] Candidates(Vec3 source)
    {
        Vec3 scaled = source / _cellMetres;
        var cell = new Cell((int)Math.Round(scaled.X), (int)Math.Round(scaled.Y), (int)Math.Round(scaled.Z));
        Vec3 centre = new Vec3(cell.X, cell.Y, cell.Z) * _cellMetres;
        return _cells.Find(cell) ?? _cells.Keep(cell, [.. Tree(Plan.HasImage).Trace(centre, room.ReflectionOrder).Routes]);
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
            if (!wall.HullCovers(point))
            {
                return false;
            }

            image += wall.Normal * (2 * behind);
        }

        return IsUnobstructed(source, surfaces, bounces, listener);
    }

    private bool IsUnobstructed(Vec3 source, int[] surfaces, ReadOnlySpan<Vec3> bounces, Vec3 listener)
    {
        const double StepMetres = 1e-3;
        (Vec3 from, int fromPlane) = (source, Hit.NoPlane);
        Vec3? beforeBounce = null;
        for (int leg = 0; leg <= bounces.Length; leg++)
        {
            Wall? wall = leg < bounces.Length ? shape.Walls[surfaces[leg]] : null;
            (Vec3 to, int toPlane) = wall is null ? (listener, Hit.NoPlane) : (bounces[leg], wall.PlaneIndex);
            if (!shape.IsClear(from, to, fromPlane, toPlane) || wall?.ShowsAt(to) == false)
            {
                return false;
            }

            // A bounce that falls exactly on a wall's foot would pass under that wall, so its two sides must see each other.
            if ((to - from).Length is > 2 * StepMetres and var length)
            {
                Vec3 step = (to - from) * (StepMetres / length);
                if (beforeBounce is { } before && !shape.IsClear(before, from + step, fromPlane))
                {
                    return false;
                }

                beforeBounce = to - step;
            }

            (from, fromPlane) = (to, toPlane);
        }

        return true;
    }
}
