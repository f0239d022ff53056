namespace RenderFarm.Acoustics.Geometry;

/// <summary>Fills the parts of the sphere that a set leaves out. Few are measured far below, where floor reflections come from.</summary>
internal static class SphereGaps
{
    private const int RingStepDegrees = 15;

    /// <summary>About 12°: nearer than this to a measurement is never a gap.</summary>
    private const double MinGapChord = 0.2;

    /// <summary>
    /// Directions, on rings that are the same left and right, that lie further from any measurement than the set's own spacing.
    /// </summary>
    public static Vec3[] Find(Vec3[] measured)
    {
        double[] spacings = [.. measured.Select(direction => NearestChord(measured, direction, skipItself: true)).Order()];
        double gap = Math.Clamp(spacings[spacings.Length * 9 / 10], MinGapChord, 1);
        return [.. Sphere.Rings(RingStepDegrees).Where(direction => NearestChord(measured, direction, skipItself: false) > gap)];
    }

    /// <summary>How much each measurement counts at a direction in a gap: by inverse distance, which passes smoothly across it.</summary>
    public static double[] Weights(Vec3 direction, Vec3[] measured)
    {
        double[] weights = Array.ConvertAll(measured, other => Math.Pow((other - direction).Length, -8));
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private static double NearestChord(Vec3[] points, Vec3 direction, bool skipItself)
    {
        double cosine = -1;
        foreach (Vec3 point in points)
        {
            if (point.Dot(direction) is var dot && dot > cosine && !(skipItself && point == direction))
            {
                cosine = dot;
            }
        }

        return Math.Sqrt(Math.Max(2 - (2 * cosine), 0));
    }
}
