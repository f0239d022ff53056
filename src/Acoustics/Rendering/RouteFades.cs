using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Routing;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A route, and whether it is open at each of a block's checks.</summary>
/// <param name="OpenAt">Bit i is for check i.</param>
internal readonly record struct FadingRoute(Route Route, uint OpenAt)
{
    /// <summary>The fade's value at a control point, and its slope per hop: a smooth step from each check to the next.</summary>
    public (double Value, double Slope) FadeAt(int point)
    {
        (int check, int past) = Math.DivRem(point, RouteFades.PointsPerCheck);
        double from = (OpenAt >> check) & 1, rise = ((OpenAt >> (check + 1)) & 1) - from, u = (double)past / RouteFades.PointsPerCheck;
        return (from + (rise * u * u * (3 - (2 * u))), rise * 6 * u * (1 - u) / RouteFades.PointsPerCheck);
    }
}

/// <summary>
/// Gathers the routes that one source has at any time in a block. Visibility is checked on a grid of its own, every four
/// control points (59 ms), so a fade follows from the time alone and neighbouring blocks agree on it.
/// </summary>
internal sealed class RouteFades(RouteFinder finder)
{
    public const int PointsPerCheck = 4;

    private readonly List<FadingRoute> _routes = [.. finder.ConstantRoutes?.Select(route => new FadingRoute(route, uint.MaxValue)) ?? []];
    private readonly Dictionary<ulong, int> _indexOfKey = [];
    private readonly List<Route> _found = [];

    public bool NeedsChecks { get; } = finder.ConstantRoutes is null;

    public ReadOnlySpan<FadingRoute> Routes => CollectionsMarshal.AsSpan(_routes);

    /// <summary>How many control points there are from the first check to the last, if the checks are to enclose some.</summary>
    public static int PointsSpanned(int points) => ((points + PointsPerCheck - 1) / PointsPerCheck * PointsPerCheck) + 1;

    /// <param name="places">Where the source and the listener are at each check.</param>
    public void Check(ReadOnlySpan<(Vec3 Source, Vec3 Listener)> places)
    {
        _routes.Clear();
        _indexOfKey.Clear();
        for (int check = 0; check < places.Length; check++)
        {
            if (check == 0 || places[check] != places[check - 1])
            {
                finder.Find(places[check].Source, places[check].Listener, _found);
            }

            foreach (Route route in _found)
            {
                if (_indexOfKey.TryAdd(route.Key, _routes.Count))
                {
                    _routes.Add(new FadingRoute(route, 0));
                }

                int index = _indexOfKey[route.Key];
                _routes[index] = _routes[index] with { OpenAt = _routes[index].OpenAt | (1u << check) };
            }
        }
    }
}
