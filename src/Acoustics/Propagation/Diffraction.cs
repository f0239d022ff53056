namespace RenderFarm.Acoustics.Propagation;

internal static class Diffraction
{
    /// <summary>Real edges and air scatter enough sound to keep a shadow from being deeper.</summary>
    private const double DeepestDecibels = 25;

    /// <summary>
    /// Maekawa's barrier loss, 10 lg(3 + 20 N) for the Fresnel number N. That is 4.8 dB at the shadow's boundary, where
    /// the direct path has none, so over the first fraction of a Fresnel zone it is eased in from zero.
    /// </summary>
    /// <param name="detourMetres">How much longer the bent path is than the straight line.</param>
    public static double Gain(double detourMetres, double frequency, double speedOfSound)
    {
        double fresnel = 2 * detourMetres * frequency / speedOfSound;
        return 1 / Math.Sqrt(Math.Min(3 + (20 * fresnel) - (2 * Math.Exp(-10 * fresnel)), Math.Pow(10, DeepestDecibels / 10)));
    }
}
