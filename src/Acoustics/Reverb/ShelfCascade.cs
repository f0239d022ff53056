using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// Designs the loss of a room's decay over some time: a gain, then a second-order high shelf between each pair of bands.
/// </summary>
internal sealed class ShelfCascade
{
    /// <summary>A band that is this far under the strongest is as good as gone, and a steeper fit would ripple.</summary>
    private const double DeepestDecibels = 60;

    /// <summary>Between the bands, the loss is never less than this share of the least that was asked for.</summary>
    private const double MinLossShare = 0.85;

    /// <summary>Shelves cannot make a decay time change faster than by this factor in an octave; the longer time wins.</summary>
    private const double SteepestPerOctave = 3;

    /// <summary>Deeper shelves would cancel each other on paper, but not in single precision.</summary>
    private const double MaxShelfDecibels = 24;

    private const int PointsPerOctave = 4;

    /// <summary>At each frequency of the fit, the loss that the decay asks for in a second.</summary>
    private readonly double[] _lossPerSecond;

    /// <summary>For each frequency and shelf, the fourth power of their ratio after the bilinear transform.</summary>
    private readonly double[][] _ratios;

    private readonly double[] _weights;

    /// <summary>For each gain, how it follows each weighted error: the pseudo-inverse of the Jacobian.</summary>
    private readonly double[][] _steps;

    public ShelfCascade(BandCurve rt60, int sampleRate)
    {
        double Warp(double frequency) => double.TanPi(frequency / sampleRate);
        IReadOnlyList<double> bands = ReverberationTime.Bands;
        WarpedCorners = [.. bands.Skip(1).Where(band => band < 0.55 * sampleRate).Select(band => Warp(band / Math.Sqrt(2)))];
        double[] frequencies = [.. Enumerable.Range(-PointsPerOctave, 16 * PointsPerOctave)
            .Select(i => bands[0] * double.Exp2((double)i / PointsPerOctave)).TakeWhile(frequency => frequency < 0.5 * sampleRate)];
        _ratios =
            Array.ConvertAll(frequencies, frequency => Array.ConvertAll(WarpedCorners, corner => Math.Pow(Warp(frequency) / corner, 4)));
        _lossPerSecond = Feasible(Array.ConvertAll(frequencies, frequency => 60 / rt60.At(frequency)));

        // The decay time goes as one over the loss, so it is the relative error that counts, and most at the band centres.
        _weights = [.. _lossPerSecond.Select((loss, i) => (i % PointsPerOctave == 0 ? 1 : 0.4) / loss)];

        // A shelf's shape in decibels changes little with its gain, so Gauss-Newton can keep one Jacobian for every fit.
        var jacobian = new double[WarpedCorners.Length + 1][];
        for (int gain = 0; gain < jacobian.Length; gain++)
        {
            jacobian[gain] = _weights[..];
            for (int i = 0; i < frequencies.Length && gain > 0; i++)
            {
                jacobian[gain][i] *= _ratios[i][gain - 1] / (1 + _ratios[i][gain - 1]);
            }
        }

        _steps = LeastSquares.PseudoInverse(jacobian);
    }

    /// <summary>tan(π f / rate) for each shelf's corner.</summary>
    public double[] WarpedCorners { get; }

    /// <summary>The gain, then each shelf's gain, in decibels, for the loss over some time.</summary>
    public double[] Fit(double seconds)
    {
        double minLoss = seconds * _lossPerSecond.Min();
        double[] targets = Array.ConvertAll(_lossPerSecond, loss => -Math.Min(seconds * loss, minLoss + DeepestDecibels));
        var gains = new double[_steps.Length];
        double[] errors = Errors(gains, targets);
        double share = 1;
        int passes = 0;
        while (passes < 4 && share > 0.1)
        {
            var tried = new double[gains.Length];
            for (int j = 0; j < gains.Length; j++)
            {
                double gain = gains[j] + (share * LeastSquares.Dot(_steps[j], errors));
                tried[j] = j == 0 ? gain : Math.Clamp(gain, -MaxShelfDecibels, MaxShelfDecibels);
            }

            double[] left = Errors(tried, targets);
            if (LeastSquares.Dot(left, left) <= LeastSquares.Dot(errors, errors))
            {
                (gains, errors) = (tried, left);
                passes++;
            }
            else
            {
                share /= 2;
            }
        }

        // This is what keeps the network stable whatever the fit did. The sum of the gains is the response at Nyquist.
        double highest = Math.Max(Response(gains).Max(), Math.Max(gains[0], gains.Sum()));
        gains[0] -= Math.Max(highest + (MinLossShare * minLoss), 0);
        return gains;
    }

    private static double[] Feasible(double[] losses)
    {
        double step = Math.Pow(SteepestPerOctave, 1.0 / PointsPerOctave);
        for (int i = 1; i < losses.Length; i++)
        {
            losses[i] = Math.Min(losses[i], losses[i - 1] * step);
            losses[^(i + 1)] = Math.Min(losses[^(i + 1)], losses[^i] * step);
        }

        return losses;
    }

    private double[] Errors(double[] gains, double[] targets)
    {
        double[] errors = Response(gains);
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = _weights[i] * (targets[i] - errors[i]);
        }

        return errors;
    }

    /// <summary>Decibels at each frequency of the fit.</summary>
    private double[] Response(double[] gains)
    {
        Span<double> amplitudes = stackalloc double[gains.Length - 1];
        double allAmplitudes = 1;
        for (int j = 0; j < amplitudes.Length; j++)
        {
            amplitudes[j] = Decibels.ToAmplitude(gains[j + 1]);
            allAmplitudes *= amplitudes[j];
        }

        // A shelf's power is (1 + a r) / (1 + r / a). Gathering the tops and the bottoms leaves one division.
        var decibels = new double[_ratios.Length];
        for (int i = 0; i < decibels.Length; i++)
        {
            (double top, double bottom) = (allAmplitudes, 1);
            double[] ratios = _ratios[i];
            for (int j = 0; j < ratios.Length; j++)
            {
                top *= 1 + (amplitudes[j] * ratios[j]);
                bottom *= amplitudes[j] + ratios[j];
            }

            decibels[i] = gains[0] + (10 / Math.Log(10) * Math.Log(top / bottom));
        }

        return decibels;
    }
}
