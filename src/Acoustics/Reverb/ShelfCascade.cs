using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// Designs a loss that differs from band to band: a gain, then a second-order high shelf between each pair of bands.
/// </summary>
internal sealed class ShelfCascade
{
    /// <summary>A band that is this far under the strongest is as good as gone, and a steeper fit would ripple.</summary>
    private const double DeepestDecibels = 60;

    /// <summary>Between the bands, the loss is never less than this share of the least that was asked for.</summary>
    private const double LeastLossShare = 0.85;

    /// <summary>Shelves cannot make a decay time change faster than by this factor in an octave; the longer time wins.</summary>
    private const double SteepestPerOctave = 3;

    /// <summary>Deeper shelves would cancel each other on paper, but not in single precision.</summary>
    private const double MostShelfDecibels = 24;

    private const int PointsPerOctave = 4;

    private readonly double[] _frequencies;

    /// <summary>For each frequency and shelf, the fourth power of their ratio after the bilinear transform.</summary>
    private readonly double[][] _ratios;

    public ShelfCascade(int sampleRate)
    {
        double Warp(double frequency) => double.TanPi(frequency / sampleRate);
        IReadOnlyList<double> bands = ReverberationTime.Bands;
        WarpedCorners = [.. bands.Skip(1).Where(band => band < 0.55 * sampleRate).Select(band => Warp(band / Math.Sqrt(2)))];
        _frequencies = [.. Enumerable.Range(-PointsPerOctave, 16 * PointsPerOctave)
            .Select(i => bands[0] * double.Exp2((double)i / PointsPerOctave)).TakeWhile(frequency => frequency < 0.5 * sampleRate)];
        _ratios = [.. _frequencies.Select(frequency => Array.ConvertAll(WarpedCorners, corner => Math.Pow(Warp(frequency) / corner, 4)))];
    }

    /// <summary>tan(π f / rate) for each shelf's corner.</summary>
    public double[] WarpedCorners { get; }

    /// <summary>The gain, then each shelf's gain, in decibels, for a loss that is positive at every frequency.</summary>
    public double[] Fit(Func<double, double> lossDecibels)
    {
        double[] targets = Targets(lossDecibels);

        // The decay time goes as one over the loss, so it is the relative error that counts, and most at the band centres.
        double[] weights = [.. targets.Select((target, i) => (i % PointsPerOctave == 0 ? 1 : 0.4) / target)];
        Vector<double> Errors(Vector<double> gains) => DenseVector.Create(targets.Length, i => weights[i] * (targets[i] - Response(i, gains)));

        // A shelf's shape in decibels changes little with its gain, so Gauss-Newton can keep the first Jacobian.
        Vector<double> gains = new DenseVector(WarpedCorners.Length + 1), errors = Errors(gains);
        QR<double> solver = DenseMatrix.Create(targets.Length, gains.Count, (i, j) => weights[i] * Shelf(i, j, 1)).QR();
        for (double step = 1, passes = 0; passes < 4 && step > 0.1;)
        {
            Vector<double> tried = (gains + (step * solver.Solve(errors)))
                .MapIndexed((j, gain) => j == 0 ? gain : Math.Clamp(gain, -MostShelfDecibels, MostShelfDecibels));
            Vector<double> left = Errors(tried);
            (gains, errors, step, passes) = left.L2Norm() <= errors.L2Norm() ? (tried, left, step, passes + 1) : (gains, errors, step / 2, passes);
        }

        // This is what keeps the network stable whatever the fit did. The sum of the gains is the response at Nyquist.
        double highest = Enumerable.Range(0, targets.Length).Select(i => Response(i, gains)).Append(gains[0]).Append(gains.Sum()).Max();
        gains[0] -= Math.Max(highest - (LeastLossShare * targets.Max()), 0);
        return [.. gains];
    }

    private double[] Targets(Func<double, double> lossDecibels)
    {
        double[] losses = Array.ConvertAll(_frequencies, frequency => lossDecibels(frequency));
        double step = Math.Pow(SteepestPerOctave, 1.0 / PointsPerOctave), most = losses.Min() + DeepestDecibels;
        for (int i = 1; i < losses.Length; i++)
        {
            losses[i] = Math.Min(losses[i], losses[i - 1] * step);
            losses[^(i + 1)] = Math.Min(losses[^(i + 1)], losses[^i] * step);
        }

        return Array.ConvertAll(losses, loss => -Math.Min(loss, most));
    }

    private double Response(int point, Vector<double> gains) => gains.Select((gain, j) => Shelf(point, j, gain)).Sum();

    private double Shelf(int point, int index, double decibels)
    {
        if (index == 0)
        {
            return decibels;
        }

        (double amplitude, double ratio) = (Decibels.ToAmplitude(decibels), _ratios[point][index - 1]);
        return 10 * Math.Log10((1 + (amplitude * ratio)) / (1 + (ratio / amplitude)));
    }
}
