using System.Numerics;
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

    /// <summary>The managed provider is named, since a native one might give other bits.</summary>
    private static Complex[] Root(Complex[] matrix, int size)
    {
        var vectors = new Complex[size * size];
        var values = new Complex[size];
        for (int i = 0; i < size; i++)
        {
            vectors[(i * size) + i] = 1;
        }

        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, size, matrix, vectors, values, new Complex[size * size]);
        var root = new Complex[size * size];
        for (int k = 0; k < size; k++)
        {
            ReadOnlySpan<Complex> vector = vectors.AsSpan(k * size, size);
            for (int column = 0; column < size; column++)
            {
                Complex weight = Math.Sqrt(Math.Max(values[k].Real, 0)) * Complex.Conjugate(vector[column]);
                for (int row = 0; row < size; row++)
                {
                    root[(column * size) + row] += vector[row] * weight;
                }
            }
        }

        return root;
    }
}
