namespace RenderFarm.Acoustics.Dsp;

internal static class Knots
{
    /// <summary>The i with knots[i] ≤ x &lt; knots[i + 1], or the nearest such interval. There are at least two knots.</summary>
    public static int IntervalOf(double[] knots, double x)
    {
        int found = knots.AsSpan().BinarySearch(x);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, knots.Length - 2);
    }

    /// <summary>Why some times cannot be knots, or null.</summary>
    public static string? CheckTimes(double[] times)
    {
        for (int i = 0; i < times.Length; i++)
        {
            if (!double.IsFinite(times[i]))
            {
                return $"{times[i]} is not a time; give it in seconds.";
            }

            if (i > 0 && CheckRising(times[i - 1], times[i]) is { } problem)
            {
                return problem;
            }
        }

        return null;
    }

    public static string? CheckRising(double before, double time) =>
        time > before ? null : $"time {time} does not come after {before}; times must rise from keyframe to keyframe.";
}
