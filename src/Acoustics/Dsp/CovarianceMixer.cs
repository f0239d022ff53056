namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// Mixes independent noises of unit power into channels that have a given covariance at each frequency: each channel's power, and
/// each pair's coherence. Any receiver's diffuse field is made so, be it two ears or an array.
/// </summary>
/// <remarks>
/// The mix is the covariance's symmetric square root. Of all its roots that is the one which changes smoothly with frequency, and
/// so gives short filters.
/// </remarks>
internal static class CovarianceMixer
{
    /// <summary>For each channel, the taps for each noise. All have a delay of half their length.</summary>
    /// <param name="covariances">A symmetric matrix for each of the designer's frequencies. It is overwritten.</param>
    public static float[][][] Filters(double[][,] covariances, FilterDesigner designer, int taps)
    {
        double[][,] roots = Array.ConvertAll(covariances, SquareRoot);
        int[] channels = [.. Enumerable.Range(0, roots[0].GetLength(0))];
        return Array.ConvertAll(channels, channel => Array.ConvertAll(channels, noise =>
            designer.ZeroPhaseTaps(roots.Select(root => root[channel, noise]), (taps - 1) / 2)));
    }

    /// <summary>By Jacobi's rotations, in a fixed order so that the bits never change.</summary>
    private static double[,] SquareRoot(double[,] matrix)
    {
        int n = matrix.GetLength(0);
        var vectors = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            vectors[i, i] = 1;
        }

        // Each sweep at least doubles the digits, and one is exact for two channels.
        for (int sweep = 0; sweep < (n == 2 ? 1 : 8); sweep++)
        {
            for (int p = 0; p < n; p++)
            {
                for (int q = p + 1; q < n; q++)
                {
                    Rotate(matrix, vectors, p, q);
                }
            }
        }

        var root = new double[n, n];
        for (int k = 0; k < n; k++)
        {
            double gain = Math.Sqrt(Math.Max(matrix[k, k], 0));
            for (int i = 0; i < n * n; i++)
            {
                root[i / n, i % n] += vectors[i / n, k] * gain * vectors[i % n, k];
            }
        }

        return root;
    }

    /// <summary>Turns two axes so that their element off the diagonal is zero.</summary>
    private static void Rotate(double[,] matrix, double[,] vectors, int p, int q)
    {
        double gap = matrix[q, q] - matrix[p, p];
        (double sine, double cosine) = Math.SinCos(matrix[p, q] == 0 ? 0 : Math.Atan(2 * matrix[p, q] / gap) / 2);
        (double, double) Turned(double a, double b) => ((cosine * a) - (sine * b), (sine * a) + (cosine * b));
        for (int k = 0; k < matrix.GetLength(0); k++)
        {
            (matrix[k, p], matrix[k, q]) = Turned(matrix[k, p], matrix[k, q]);
            (vectors[k, p], vectors[k, q]) = Turned(vectors[k, p], vectors[k, q]);
        }

        for (int k = 0; k < matrix.GetLength(0); k++)
        {
            (matrix[p, k], matrix[q, k]) = Turned(matrix[p, k], matrix[q, k]);
        }
    }
}
