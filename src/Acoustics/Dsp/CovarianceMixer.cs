using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// Mixes independent noises of unit power into channels that have a given covariance at each frequency: each channel's power, and
/// each pair's coherence. Any receiver's diffuse field is made so, be it two ears or an array.
/// </summary>
/// <remarks>
/// The mix is the covariance's Hermitian square root. Of all its roots that is the one which changes smoothly with frequency, and
/// so gives short filters.
/// </remarks>
internal static class CovarianceMixer
{
    /// <summary>For each channel, the taps for each noise. All have a delay of half their length.</summary>
    /// <param name="covariance">For a bin of the designer and two channels, the mean of the first times the second's conjugate.</param>
    public static float[][][] Filters(int channels, Func<int, int, int, Complex> covariance, FilterDesigner designer, int taps)
    {
        Complex[][] roots = [.. Enumerable.Range(0, designer.Frequencies.Length).Select(bin =>
        {
            Complex[] matrix = Hermitian(channels, (row, column) => covariance(bin, row, column));
            return channels == 2 ? RootOfTwoByTwo(matrix) : Root(matrix, channels);
        })];
        int[] all = [.. Enumerable.Range(0, channels)];
        return Array.ConvertAll(all, channel => Array.ConvertAll(all, noise =>
            designer.CentredTaps(Array.ConvertAll(roots, root => root[(noise * channels) + channel]), (taps - 1) / 2)));
    }

    /// <summary>Column after column, from the elements on and over the diagonal.</summary>
    private static Complex[] Hermitian(int size, Func<int, int, Complex> element)
    {
        var matrix = new Complex[size * size];
        for (int column = 0; column < size; column++)
        {
            matrix[(column * size) + column] = element(column, column).Real;
            for (int row = 0; row < column; row++)
            {
                matrix[(column * size) + row] = element(row, column);
                matrix[(row * size) + column] = Complex.Conjugate(matrix[(column * size) + row]);
            }
        }

        return matrix;
    }

    /// <summary>By the Cayley-Hamilton theorem, which spares two ears the start-up of the general way.</summary>
    private static Complex[] RootOfTwoByTwo(Complex[] m)
    {
        double rootOfDeterminant = Math.Sqrt(Math.Max(((m[0] * m[3]) - (m[1] * m[2])).Real, 0));
        double trace = Math.Sqrt(Math.Max(m[0].Real + m[3].Real + (2 * rootOfDeterminant), 1e-300));
        return [(m[0] + rootOfDeterminant) / trace, m[1] / trace, m[2] / trace, (m[3] + rootOfDeterminant) / trace];
    }

    /// <summary>
    /// A + iB has the root that the real matrix [A -B; B A] has. That way round is slower, but Math.NET's complex eigensolver gives NaN
    /// for the nearly singular matrices that close microphones have.
    /// </summary>
    private static Complex[] Root(Complex[] matrix, int size)
    {
        bool isReal = Array.TrueForAll(matrix, element => element.Imaginary == 0);
        int realSize = isReal ? size : 2 * size;
        var real = new double[realSize * realSize];
        for (int i = 0; i < real.Length; i++)
        {
            (int column, int row) = Math.DivRem(i, realSize);
            Complex element = matrix[(column % size * size) + (row % size)];
            real[i] = row / size == column / size ? element.Real : row > column ? element.Imaginary : -element.Imaginary;
        }

        double[] root = SymmetricRoot(real, realSize, columns: size);
        return [.. Enumerable.Range(0, size * size).Select(i => (i / size * realSize) + (i % size))
            .Select(at => new Complex(root[at], isReal ? 0 : root[at + size]))];
    }

    /// <summary>Its first columns. The managed provider is named, since a native one might give other bits.</summary>
    private static double[] SymmetricRoot(double[] matrix, int size, int columns)
    {
        var vectors = new double[size * size];
        var values = new Complex[size];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, size, matrix, vectors, values, new double[size * size]);
        var root = new double[size * columns];
        for (int k = 0; k < size; k++)
        {
            ReadOnlySpan<double> vector = vectors.AsSpan(k * size, size);
            for (int column = 0; column < columns; column++)
            {
                Span<double> sum = root.AsSpan(column * size, size);
                TensorPrimitives.MultiplyAdd(vector, Math.Sqrt(Math.Max(values[k].Real, 0)) * vector[column], sum, sum);
            }
        }

        return root;
    }
}
