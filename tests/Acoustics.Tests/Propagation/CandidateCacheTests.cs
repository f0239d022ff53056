using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Routing;

namespace RenderFarm.Acoustics.Tests.Propagation;

public class CandidateCacheTests
{
    /// <summary>A cache that is emptied when full, or that forgets the oldest, would find none of them.</summary>
    [Fact]
    public void Cells_that_come_round_in_turn_are_mostly_found_when_they_do_not_all_fit()
    {
        var cache = new CandidateCache(maxRoutes: 1000);
        Cell[] cells = [.. Enumerable.Range(0, 110).Select(x => new Cell(x, 0, 0))];
        int misses = 0;
        foreach (Cell cell in Enumerable.Repeat(cells, 20).SelectMany(round => round).Where(cell => cache.Find(cell) is null))
        {
            cache.Keep(cell, new Route[10]);
            misses++;
        }

        Assert.InRange(misses, cells.Length, 20 * cells.Length / 3);
        Assert.Equal(100, cells.Count(cell => cache.Find(cell) is not null));
    }
}
