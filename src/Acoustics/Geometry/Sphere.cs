namespace RenderFarm.Acoustics.Geometry;

internal static class Sphere
{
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
