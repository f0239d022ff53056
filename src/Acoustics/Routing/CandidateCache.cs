using System.Collections.Concurrent;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Routing;

/// <summary>
/// The candidate routes of the cells that sources have been in. When it is full, cells go at random, and no more than must. Sources come
/// round in turn, so the cell that was used longest ago is often the one wanted next. Thread-safe.
/// </summary>
/// <param name="maxRoutes">In all cells together. The latest cell is kept whatever its size.</param>
internal sealed class CandidateCache(int maxRoutes)
{
    private readonly ConcurrentDictionary<Cell, Route[]> _routes = new();
    private readonly List<Cell> _cells = [];
    private RandomStream _random = new(0);
    private long _kept;

    public Route[]? Find(Cell cell) => _routes.GetValueOrDefault(cell);

    public Route[] Keep(Cell cell, Route[] routes)
    {
        lock (_cells)
        {
            if (!_routes.TryAdd(cell, routes))
            {
                return routes;
            }

            _kept += routes.Length;
            while (_kept > maxRoutes && _cells.Count > 0)
            {
                int index = (int)(_random.Uniform() * _cells.Count);
                _routes.TryRemove(_cells[index], out Route[]? dropped);
                _kept -= dropped!.Length;
                _cells[index] = _cells[^1];
                _cells.RemoveAt(_cells.Count - 1);
            }

            _cells.Add(cell);
            return routes;
        }
    }
}
