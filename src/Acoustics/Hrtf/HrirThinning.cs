using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>Picks some of a set's measurements, and changes none.</summary>
public static class HrirThinning
{
    /// <summary>The 91 directions to which CIPIC's 1,250 were reported to be cut without audible loss.</summary>
    public static IEnumerable<Vec3> Cipic91 =>
        from lateral in new[] { -80, -55, -25, 0, 25, 55, 80 }
        from step in Enumerable.Range(0, 13)
        let polar = Vec3.Toward(-45 + (22.5 * step), lateral)
        select new Vec3(polar.X, polar.Z, polar.Y);

    /// <summary>The measurement closest to each of some directions.</summary>
    public static HrirSet Closest(HrirSet set, IEnumerable<Vec3> directions) =>
        set.With(directions.Select(direction => set.Pairs.MaxBy(pair => pair.Direction.Dot(direction))!).Distinct());

    /// <summary>Starting from straight ahead, again and again the measurement furthest from all that are taken.</summary>
    public static HrirSet Spread(HrirSet set, int count)
    {
        HrirPair[] pairs = Sphere.WithoutRepeats(set.Pairs, pair => pair.Direction);
        double[] closeness = Array.ConvertAll(pairs, pair => -2 - pair.Direction.X);
        var taken = new SortedSet<int>();
        while (taken.Count < Math.Min(count, pairs.Length))
        {
            int next = Array.IndexOf(closeness, closeness.Min());
            taken.Add(next);
            for (int i = 0; i < pairs.Length; i++)
            {
                closeness[i] = Math.Max(closeness[i], pairs[i].Direction.Dot(pairs[next].Direction));
            }
        }

        return set.With(taken.Select(i => pairs[i]));
    }
}
