namespace RenderFarm.Acoustics.Measuring;

/// <summary>
/// Integrated loudness by ITU-R BS.1770. Its blocks are kept in a histogram, so memory does not grow with the duration, and the gates
/// can be applied afterwards for any gain.
/// </summary>
internal sealed class LoudnessMeter
{
    private const int StepsPerBlock = 4;
    private const double AbsoluteGate = -70;
    private const double RelativeGate = -10;
    private const int BinsPerUnit = 100;

    private readonly double[] _weights;
    private readonly KWeighting[] _filters;
    private readonly int _sampleRate;
    private readonly double[] _recentSteps = new double[StepsPerBlock];
    private readonly SortedDictionary<int, (long Blocks, double Power)> _histogram = [];
    private long _frames;
    private long _steps;
    private double _energy;

    /// <param name="weights">For each channel.</param>
    public LoudnessMeter(int sampleRate, double[] weights)
    {
        _sampleRate = sampleRate;
        _weights = weights;
        _filters = Array.ConvertAll(weights, _ => new KWeighting(sampleRate));
    }

    public void Add(ReadOnlySpan<float> interleaved)
    {
        for (; !interleaved.IsEmpty; interleaved = interleaved[_weights.Length..])
        {
            for (int channel = 0; channel < _weights.Length; channel++)
            {
                double weighted = _filters[channel].Next(interleaved[channel]);
                _energy += _weights[channel] * weighted * weighted;
            }

            _frames++;
            if (_frames == FirstFrameOf(_steps + 1))
            {
                EndStep();
            }
        }
    }

    /// <summary>The LUFS of what was added, after a gain in decibels; minus infinity if nothing passes the gate.</summary>
    public double Loudness(double gain = 0) => Gated(AbsoluteGate - gain) + gain;

    /// <summary>The decibels after which the loudness is a given one; infinite for silence.</summary>
    public double GainFor(double loudness)
    {
        // Which blocks pass the absolute gate depends on the gain. Leaving blocks out only raises the loudness, so this settles.
        double gain = loudness - Gated(double.NegativeInfinity);
        for (int round = 0; round < 20 && double.IsFinite(Loudness(gain)); round++)
        {
            gain += loudness - Loudness(gain);
        }

        return gain;
    }

    private static double Lufs(double power) => -0.691 + (10 * Math.Log10(power));

    /// <summary>A step is a tenth of a second, which need not be a whole number of samples.</summary>
    private long FirstFrameOf(long step) => step * _sampleRate / 10;

    private void EndStep()
    {
        _recentSteps[_steps % StepsPerBlock] = _energy;
        _energy = 0;
        _steps++;
        double power = _recentSteps.Sum() / (_frames - FirstFrameOf(_steps - StepsPerBlock));
        if (_steps >= StepsPerBlock && power > 0 && double.IsFinite(power))
        {
            int bin = (int)Math.Floor(BinsPerUnit * Lufs(power));
            (long blocks, double sum) = _histogram.GetValueOrDefault(bin);
            _histogram[bin] = (blocks + 1, sum + power);
        }
    }

    /// <summary>Sound that is shorter than a block counts as followed by silence.</summary>
    private double Gated(double absoluteGate) => _steps < StepsPerBlock
        ? Lufs((_recentSteps.Sum() + _energy) / FirstFrameOf(StepsPerBlock))
        : MeanOver(Math.Max(MeanOver(absoluteGate) + RelativeGate, absoluteGate));

    private double MeanOver(double gate)
    {
        (long Blocks, double Power)[] passed = [.. _histogram.Values.Where(bin => Lufs(bin.Power / bin.Blocks) > gate)];
        return Lufs(passed.Sum(bin => bin.Power) / Math.Max(passed.Sum(bin => bin.Blocks), 1));
    }
}
