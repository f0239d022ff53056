using System.Runtime.InteropServices;

namespace RenderFarm.Acoustics.Geometry;

public static class Sphere
{
    /// <summary>Directions closer than this (0.06°) are the same.</summary>
    private const double RepeatChord = 1e-3;

    /// <summary>Level rings of unit vectors, the same on the left as on the right, about a step apart in degrees.</summary>
    public static IEnumerable<Vec3> Rings(double step) =>
        from ring in Enumerable.Range(0, (int)(180 / step) + 1)
        let elevation = (ring * step) - 90
        let count = Math.Max(4 * (int)Math.Ceiling(90 * double.CosPi(elevation / 180) / step), 1)
        from place in Enumerable.Range(0, count)
        select Vec3.Toward(360.0 * place / count, elevation);

    /// <summary>Keeps the first of the items that share a direction.</summary>
    internal static TItem[] WithoutRepeats<TItem>(IEnumerable<TItem> items, Func<TItem, Vec3> directionOf, int maxCount = int.MaxValue)
    {
        var kept = new List<Vec3>();
        return [.. items.Where(item => IsNew(directionOf(item))).Take(maxCount)];

        bool IsNew(Vec3 direction)
        {
            foreach (Vec3 other in CollectionsMarshal.AsSpan(kept))
            {
                if (other.Dot(direction) > 1 - (RepeatChord * RepeatChord / 2))
                {
                    return false;
                }
            }

            kept.Add(direction);
            return true;
        }
    }

    /// <summary>Evenly spread unit vectors: a Fibonacci lattice from the top down.</summary>
    public static IEnumerable<Vec3> Lattice(int count)
    {
        double goldenAngle = 180 * (3 - Math.Sqrt(5));
        for (int i = 0; i < count; i++)
        {
            yield return Vec3.Toward(i * goldenAngle, double.RadiansToDegrees(Math.Asin(1 - (((2.0 * i) + 1) / count))));
        }
    }
}
