using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>Fills the parts of the sphere that a set leaves out. Few are measured far below, where floor reflections come from.</summary>
internal static class SphereGaps
{
    private const int RingStepDegrees = 15;

    /// <summary>About 12°: nearer than this to a measurement is never a gap.</summary>
    private const double LeastGapChord = 0.2;

    /// <summary>Directions, on rings that are the same left and right, that lie further from any measurement than the set's own spacing.</summary>
    public static Vec3[] Find(Vec3[] measured)
    {
        double[] spacings = [.. measured.Select(direction => NearestChord(measured, direction, skipItself: true)).Order()];
        double gap = Math.Clamp(spacings[spacings.Length * 9 / 10], LeastGapChord, 1);
        return
        [
            .. from ring in Enumerable.Range(0, (180 / RingStepDegrees) + 1)
               let elevation = (ring * RingStepDegrees) - 90
               let count = Math.Max(4 * (int)Math.Ceiling(90 * double.CosPi(elevation / 180.0) / RingStepDegrees), 1)
               from step in Enumerable.Range(0, count)
               let direction = Vec3.Toward(360.0 * step / count, elevation)
               where NearestChord(measured, direction, skipItself: false) > gap
               select direction,
        ];
    }

    /// <summary>A mean of aligned responses by inverse distance, which passes smoothly from one side of a gap to the other.</summary>
    public static HrirPair Fill(Vec3 direction, HrirPair[] aligned)
    {
        double[] weights = Array.ConvertAll(aligned, pair => Math.Pow((pair.Direction - direction).Length, -8));
        double total = weights.Sum();

        Hrir Ear(int ear)
        {
            var taps = new float[aligned[0].Left.Taps.Length];
            double delay = 0;
            for (int i = 0; i < aligned.Length; i++)
            {
                (float weight, Hrir hrir) = ((float)(weights[i] / total), aligned[i][ear]);
                delay += weight * hrir.Delay;
                for (int tap = 0; tap < taps.Length; tap++)
                {
                    taps[tap] += weight * hrir.Taps[tap];
                }
            }

            return new Hrir(taps, delay);
        }

        return new HrirPair(direction, Ear(0), Ear(1));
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
