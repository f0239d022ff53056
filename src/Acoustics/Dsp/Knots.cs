namespace RenderFarm.Acoustics.Dsp;

internal static class Knots
{
    /// <summary>The i with knots[i] ≤ x &lt; knots[i + 1], or the nearest such interval. There are at least two knots.</summary>
    public static int IntervalOf(double[] knots, double x)
    {
        int found = knots.AsSpan().BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, knots.Length - 2);
    }
}
