using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Signals;

namespace RenderFarm.Acoustics.Measuring;

/// <summary>A signal to play through a loudspeaker, and the way from a recording of it back to an impulse response.</summary>
public sealed class Excitation
{
    public const int ShortestMlsOrder = 10;
    public const int LongestMlsOrder = 20;

    private const int MlsPeriods = 4;

    /// <summary>For each order from the shortest, the feedback of a shift register that visits every state but zero.</summary>
    private static readonly int[] MlsFeedback = [0x240, 0x500, 0xE08, 0x1C80, 0x3802, 0x6000, 0xD008, 0x12000, 0x20400, 0x72000, 0x90000];

    /// <summary>The period of a maximum-length sequence; 0 for any other signal.</summary>
    private readonly int _period;

    private readonly FilterDesigner _designer;
    private readonly Complex[] _inverse;

    /// <param name="samples">As they were played. A maximum-length sequence is known by its content; all else is deconvolved.</param>
    public Excitation(float[] samples, int sampleRate)
    {
        (Samples, SampleRate) = (samples, sampleRate);
        _period = Enumerable.Range(ShortestMlsOrder, MlsFeedback.Length).Select(order => (1 << order) - 1).FirstOrDefault(period =>
            samples.Length >= 3 * period && samples.AsSpan(0, period).SequenceEqual(samples.AsSpan(period, period))
            && samples.Take(period).All(sample => Math.Abs(Math.Abs(sample / samples[0]) - 1) < 0.01));
        _designer = new FilterDesigner(_period > 0 ? 2 * _period : (2 * samples.Length) + (2 * sampleRate), sampleRate);
        Complex[] spectrum = _designer.Response(_period > 0 ? samples.AsSpan(0, _period) : samples).ToArray();

        // The floor, 60 dB under the strongest bin, stops noise being lifted where the signal has nothing.
        double floor = 1e-6 * spectrum.Max(bin => bin.Magnitude * bin.Magnitude);
        _inverse = Array.ConvertAll(spectrum, bin =>
            Complex.Conjugate(bin) / (_period > 0 ? (_period + 1.0) * samples[0] * samples[0] : (bin.Magnitude * bin.Magnitude) + floor));
    }

    public float[] Samples { get; }

    public int SampleRate { get; }

    /// <summary>The fewest samples that a recording can have and still hold all that is needed.</summary>
    public int ShortestRecording => _period > 0 ? 2 * _period : Array.FindLastIndex(Samples, sample => sample != 0);

    /// <summary>
    /// An exponential sweep from 20 Hz to near Nyquist with soft ends, then half a second of silence for the response to finish
    /// in.
    /// </summary>
    public static float[] Sweep(int sampleRate, double seconds)
    {
        int length = (int)(seconds * sampleRate);
        var samples = new float[length + (sampleRate / 2)];
        TestSignals.Sweep(sampleRate, length, 20, 0.49 * sampleRate).Read(0, samples);
        for (int n = 0; n < length; n++)
        {
            samples[n] *= (float)((1 - Windows.Taper(n, 0, 0.04 * length)) * Windows.Taper(n, 0.995 * length, length));
        }

        return samples;
    }

    /// <summary>Four periods of a maximum-length sequence at -12 dB, as close as they come to a length in all.</summary>
    public static float[] Mls(int sampleRate, double seconds)
    {
        int order = Math.Clamp((int)Math.Round(Math.Log2(seconds * sampleRate / MlsPeriods)), ShortestMlsOrder, LongestMlsOrder);
        var samples = new float[MlsPeriods * ((1 << order) - 1)];
        for (int n = 0, state = 1; n < samples.Length; n++)
        {
            samples[n] = int.IsOddInteger(state) ? 0.25f : -0.25f;
            state = (state >> 1) ^ (int.IsOddInteger(state) ? MlsFeedback[order - ShortestMlsOrder] : 0);
        }

        return samples;
    }

    /// <summary>
    /// The first second of the response. With a sweep, the loudspeaker's distortion lands before time 0, and is left there.
    /// </summary>
    public float[] Response(float[] recording)
    {
        Span<Complex> spectrum =
            _designer.Response(_period > 0 ? MeanPeriod(recording) : recording.AsSpan(0, Math.Min(recording.Length, _designer.Size / 2)));
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            spectrum[bin] *= _inverse[bin];
        }

        double[] impulse = _designer.Impulse(spectrum).ToArray();
        return _period > 0
            ? [.. Enumerable.Range(0, Math.Min(_period, SampleRate))
                .Select(n => (float)(impulse[n] + impulse[impulse.Length + n - _period]))]
            : [.. impulse.Take(SampleRate).Select(tap => (float)tap)];
    }

    /// <summary>The first period is left out: the response is still building up in it.</summary>
    private float[] MeanPeriod(float[] recording)
    {
        int periods = (Math.Min(recording.Length, Samples.Length) / _period) - 1;
        return [.. Enumerable.Range(_period, _period)
            .Select(n => Enumerable.Range(0, periods).Average(period => recording[n + (period * _period)]))];
    }
}
