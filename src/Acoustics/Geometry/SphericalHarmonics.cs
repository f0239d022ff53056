namespace RenderFarm.Acoustics.Geometry;

public static class SphericalHarmonics
{
    /// <summary>The real harmonics of a unit vector as AmbiX has them: ACN order, SN3D weights, no Condon-Shortley sign.</summary>
    /// <param name="values">Its length, a square, sets the order.</param>
    public static void Evaluate(Vec3 direction, Span<double> values)
    {
        int order = OrderOf(values.Length - 1);

        // (x + iy)^m holds the azimuth's cosine and sine with the factor cos^m of the elevation, so the poles need no care.
        double cosine = 1, sine = 0, diagonal = 1;
        for (int m = 0; m <= order; m++)
        {
            double legendre = diagonal, previous = 0;
            for (int l = m; l <= order; l++)
            {
                values[(l * l) + l - m] = legendre * sine;
                values[(l * l) + l + m] = legendre * cosine;
                double next = (((2 * l) + 1) * direction.Z * legendre) - (Math.Sqrt((l * l) - (m * m)) * previous);
                (previous, legendre) = (legendre, next / Math.Sqrt(((l + 1) * (l + 1)) - (m * m)));
            }

            (cosine, sine) = ((cosine * direction.X) - (sine * direction.Y), (cosine * direction.Y) + (sine * direction.X));
            diagonal *= m == 0 ? 1 : Math.Sqrt(((2.0 * m) + 1) / ((2 * m) + 2));
        }
    }

    /// <summary>The order that a channel belongs to.</summary>
    public static int OrderOf(int channel) => (int)Math.Sqrt(channel);
}
