namespace RenderFarm.Acoustics.Signals;

/// <summary>The built-in signals. Lengths are in samples, and may be <see cref="Signal.Endless"/> except for a sweep.</summary>
public static class TestSignals
{
    /// <summary>The peak of a sine or a sweep, -6 dB, which leaves room for the head's own gain.</summary>
    private const double TonePeak = 0.5;

    public static Signal Sine(int sampleRate, long length, double frequency) =>
        new Formula(sampleRate, length, n => TonePeak * double.SinPi(2 * frequency * n / sampleRate), frequency);

    /// <summary>An exponential sweep: equal time in each octave.</summary>
    public static Signal Sweep(int sampleRate, long length, double fromFrequency, double toFrequency)
    {
        double growthPerSample = Math.Log(toFrequency / fromFrequency) / length;
        return growthPerSample == 0
            ? Sine(sampleRate, length, fromFrequency)
            : new Formula(
                sampleRate,
                length,
                n => TonePeak * double.SinPi(2 * fromFrequency / sampleRate * (Math.Exp(growthPerSample * n) - 1) / growthPerSample),
                double.IsFinite(growthPerSample) ? Math.Max(fromFrequency, toFrequency) : double.NaN);
    }

    /// <summary>One sample of 1, then silence.</summary>
    public static Signal Impulse(int sampleRate, long length) => new Formula(sampleRate, length, n => n == 0 ? 1 : 0);

    /// <summary>Samples of 1, a number of times a second, each on the sample nearest to its time.</summary>
    public static Signal Clicks(int sampleRate, long length, double frequency)
    {
        double period = sampleRate / frequency;
        return new Formula(sampleRate, length, n => Math.Round(Math.Round(n / period) * period) == n ? 1 : 0, frequency / 2);
    }

    /// <summary>Gaussian white noise at -20 dB RMS.</summary>
    public static Signal Noise(int sampleRate, long length, long seed) => new WhiteNoise(sampleRate, length, seed);

    /// <summary>Noise with equal power in each octave from 20 Hz up, at -20 dB RMS.</summary>
    public static Signal Pink(int sampleRate, long length, long seed) => new PinkNoise(sampleRate, length, seed);

    private sealed class Formula(int sampleRate, long length, Func<long, double> valueAt, double topFrequency = 0)
        : Signal(sampleRate, length)
    {
        internal override string? Defect => base.Defect
            ?? (Math.Abs(topFrequency) <= SampleRate / 2.0 ? null : $"its frequency would alias; keep it within {SampleRate / 2} Hz.");

        protected override void ReadInside(long start, Span<float> samples)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = (float)valueAt(start + i);
            }
        }
    }
}
