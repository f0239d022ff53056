namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// For a few unknowns that every scene solves for. At that size, Math.NET takes longer to start and to hand its loops to other threads
/// than this takes in all.
/// </summary>
internal static class LeastSquares
{
    /// <summary>The pseudo-inverse of a matrix whose columns are independent, as one row for each of those columns.</summary>
    public static double[][] PseudoInverse(double[][] columns)
    {
        // Gauss-Jordan on the normal equations. They are positive definite, so no pivot has to be chosen.
        double[][] normal = Array.ConvertAll(columns, row => Array.ConvertAll(columns, column => Dot(row, column)));
        double[][] inverse = Array.ConvertAll(columns, column => column[..]);
        for (int pivot = 0; pivot < columns.Length; pivot++)
        {
            double diagonal = normal[pivot][pivot];
            normal[pivot] = Array.ConvertAll(normal[pivot], value => value / diagonal);
            inverse[pivot] = Array.ConvertAll(inverse[pivot], value => value / diagonal);
            for (int row = 0; row < columns.Length; row++)
            {
                double share = row == pivot ? 0 : normal[row][pivot];
                Subtract(normal[row], share, normal[pivot]);
                Subtract(inverse[row], share, inverse[pivot]);
            }
        }

        return inverse;
    }

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void Subtract(double[] row, double share, double[] other)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] -= share * other[i];
        }
    }
}
