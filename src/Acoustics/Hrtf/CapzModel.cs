using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Common acoustical poles and zeros (Haneda and others): H(direction, z) = B(direction, z) / A(z). The poles stand for
/// the ear's resonances, which do not depend on where the sound comes from.
/// </summary>
/// <remarks>
/// In partial fractions each direction is a list of residues over the same poles, and its impulse response is linear in
/// them. So blending the model's responses, as the hot loop does, is exactly the interpolation of residues (CAPR).
/// </remarks>
public sealed class CapzModel
{
    /// <summary>A pole that the fit puts outside this radius is brought inside.</summary>
    private const double MaxRadius = 0.995;

    /// <summary>1, then the coefficients of z⁻¹ and onward.</summary>
    private readonly double[] _denominator;

    private readonly int _zeros;

    /// <summary>Least squares on the equation error. The zeros absorb its first samples, so the poles come from the rest alone.</summary>
    public CapzModel(IEnumerable<float[]> responses, int poles, int zeros)
    {
        _zeros = zeros;
        Matrix<double> products = new DenseMatrix(poles + 1);
        foreach (float[] response in responses)
        {
            double[] padded = [.. new double[poles], .. response.Select(tap => (double)tap), .. new double[poles]];
            for (int i = 0; i <= poles; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    // Summed in plain order, so that the model has the same bits at every vector width.
                    double sum = 0;
                    for (int k = poles + zeros + 1; k < (2 * poles) + response.Length; k++)
                    {
                        sum += padded[k - i] * padded[k - j];
                    }

                    products[i, j] += sum;
                    products[j, i] = products[i, j];
                }
            }
        }

        // A trace of white noise keeps the equations solvable where a response has no energy, as above a low-pass.
        Matrix<double> normal = products.SubMatrix(1, poles, 1, poles)
            + (DenseMatrix.CreateIdentity(poles) * ((1e-7 * products[1, 1]) + 1e-30));
        double[] fitted = [1, .. -normal.Cholesky().Solve(products.Column(0).SubVector(1, poles))];
        Complex[] roots = Roots(fitted);
        Poles = Array.ConvertAll(
            roots, root => root.Magnitude <= MaxRadius ? root : root / root.Magnitude * Math.Min(1 / root.Magnitude, MaxRadius));
        _denominator = Poles.SequenceEqual(roots) ? fitted : Expand(Poles);
    }

    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>The lowest orders on a ladder whose error J is under -20 dB, at which the model is as good as the set.</summary>
    public static CapzModel Accurate(float[][] responses)
    {
        int taps = responses[0].Length;
        for (int zeros = taps / 4; ; zeros += Math.Max(taps / 16, 1))
        {
            var model = new CapzModel(responses.Where((_, i) => i % 7 < 2), Math.Min(20, taps / 4), zeros);
            if (zeros >= taps - 1 || model.ErrorDecibels(responses) < -20)
            {
                return model;
            }
        }
    }

    public Complex[] ZerosOf(float[] response) => Roots(Numerator(response));

    /// <summary>The model's impulse response for a measured one, at the same length.</summary>
    public float[] Approximate(float[] response)
    {
        double[] output = Numerator(response);
        Array.Resize(ref output, response.Length);
        for (int k = 0; k < output.Length; k++)
        {
            for (int i = 1; i < _denominator.Length && i <= k; i++)
            {
                output[k] -= _denominator[i] * output[k - i];
            }
        }

        return Array.ConvertAll(output, tap => (float)tap);
    }

    /// <summary>J: the mean over the responses of the error's energy against the response's.</summary>
    public double ErrorDecibels(IEnumerable<float[]> responses) => 10 * Math.Log10(responses.Average(response =>
        Approximate(response).Zip(response, (model, tap) => Math.Pow(model - tap, 2)).Sum() / (Samples.Energy(response) + 1e-30)) + 1e-30);

    /// <summary>Of a polynomial in z⁻¹.</summary>
    private static Complex[] Roots(double[] coefficients) => FindRoots.Polynomial([.. coefficients.SkipWhile(c => c == 0).Reverse()]);

    private static double[] Expand(IEnumerable<Complex> roots) => Array.ConvertAll(
        roots.Aggregate(new[] { Complex.One }, (product, root) => [.. product.Append(0).Zip(product.Prepend(0), (a, b) => a - (root * b))]),
        coefficient => coefficient.Real);

    private double[] Numerator(float[] response)
    {
        var numerator = new double[Math.Min(_zeros + 1, response.Length)];
        for (int k = 0; k < numerator.Length; k++)
        {
            for (int i = 0; i < _denominator.Length && i <= k; i++)
            {
                numerator[k] += _denominator[i] * response[k - i];
            }
        }

        return numerator;
    }
}
