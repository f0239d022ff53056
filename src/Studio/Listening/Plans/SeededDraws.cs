using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Studio.Listening.Plans;

/// <summary>Draws that are the same on every platform. An interrupted run depends on that.</summary>
internal sealed class SeededDraws(int seed)
{
    private RandomStream _random = new((ulong)seed);

    public int Below(int count) => (int)(_random.Uniform() * count);

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] shuffled = [.. items];
        for (int last = shuffled.Length - 1; last > 0; last--)
        {
            int other = Below(last + 1);
            (shuffled[last], shuffled[other]) = (shuffled[other], shuffled[last]);
        }

        return shuffled;
    }

    /// <summary>Shuffled passes through the items, so that none comes again before all have come.</summary>
    public T[] Cycled<T>(IReadOnlyList<T> items, int count)
    {
        var drawn = new List<T>();
        while (drawn.Count < count)
        {
            drawn.AddRange(Shuffled(items));
        }

        return [.. drawn.Take(count)];
    }
}
