using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Measuring;

/// <summary>The figures of ISO 3382-1 in one octave band. Each is null where the response holds too little to give it.</summary>
/// <param name="T30">Seconds to fall by 60 dB, from the decay between -5 and -35 dB.</param>
/// <param name="C50">Decibels of the first 50 ms over the rest; <paramref name="C80"/> likewise.</param>
/// <param name="DirectToReverberant">Decibels of the unreflected sound over all else.</param>
/// <param name="EarlyIacc">The ears' greatest correlation within 1 ms, over the first 80 ms; <paramref name="LateIacc"/> after
/// them.</param>
/// <param name="Decay">Schroeder's backward integral in decibels, for each millisecond.</param>
public sealed record RoomMeasures(
    double? T30, double? C50, double? C80, double? DirectToReverberant, double? EarlyIacc, double? LateIacc, double[] Decay)
{
    /// <summary>A ratio beyond this many decibels has only rounding or a filter's ringing under it.</summary>
    private const double WidestRatio = 50;

    /// <summary>Seconds to fall by 60 dB, from the first 10 dB of the decay.</summary>
    public double? Edt { get; init; }

    /// <summary>The share of the energy that comes in the first 50 ms.</summary>
    public double? D50 { get; init; }

    /// <summary>Decibels over what the source would give in the free field at 10 m, for a source of unit pressure at 1 m.</summary>
    public double? Strength { get; init; }

    /// <param name="response">What an omnidirectional microphone hears, from the moment of emission.</param>
    /// <param name="direct">The same with no reflections and no tail.</param>
    /// <param name="arrival">Seconds to the first sound, from which the early part is counted.</param>
    public static RoomMeasures Of(float[] response, float[] direct, float[][] ears, double arrival, double centre, int sampleRate)
    {
        var designer = new FilterDesigner(Math.Max(response.Length, ears[0].Length) + (sampleRate / 4), sampleRate);

        // A causal band filter, so that nothing leaks to before it happened: the magnitude of a sixth-order Butterworth.
        Complex[] octave = designer.MinimumPhase(
            designer.Frequencies.Select(f => 1 / Math.Sqrt(1 + Math.Pow(Math.Sqrt(2) * ((f / centre) - (centre / f)), 6))));
        double[] Band(float[] samples) =>
            designer.Impulse([.. designer.Response(samples).ToArray().Zip(octave, Complex.Multiply)])[..samples.Length].ToArray();

        double[] left = Band(ears[0]), right = Band(ears[1]), remaining = BackwardIntegral(Band(response));
        int After(double seconds) => Math.Min((int)((arrival + seconds) * sampleRate), Math.Min(response.Length, left.Length));
        double? Clarity(double seconds) => Ratio(remaining[0] - remaining[After(seconds)], remaining[After(seconds)]);
        float[] reflected = [.. response.Select((sample, n) => sample - direct.ElementAtOrDefault(n))];
        double[] decay = [.. Enumerable.Range(0, (int)(1000L * response.Length / sampleRate))
            .Select(ms => 10 * Math.Log10((remaining[(long)ms * sampleRate / 1000] / remaining[0]) + 1e-30))];

        double? drr = Ratio(BackwardIntegral(Band(direct))[0], BackwardIntegral(Band(reflected))[0]), c80 = Clarity(0.08);
        bool decays = drr is not null || Samples.Energy(direct) == 0;
        var atTenMetres = new float[sampleRate / 4];
        atTenMetres[0] = 0.1f;
        return new RoomMeasures(
            decays ? FitDecay(decay, -5, -35) : null,
            Clarity(0.05),
            c80,
            drr,
            Iacc(left, right, ..After(0.08), sampleRate),
            c80 is null ? null : Iacc(left, right, After(0.08).., sampleRate),
            decay)
        {
            Edt = decays ? FitDecay(decay[Math.Min((int)(1000 * arrival), decay.Length)..], 0, -10) : null,
            D50 = remaining[0] > 0 ? 1 - (remaining[After(0.05)] / remaining[0]) : null,
            Strength = Ratio(remaining[0], BackwardIntegral(Band(atTenMetres))[0]),
        };
    }

    private static double? Ratio(double energy, double other) =>
        10 * Math.Log10(energy / other) is > -WidestRatio and < WidestRatio and var decibels ? decibels : null;

    private static double[] BackwardIntegral(double[] samples)
    {
        var remaining = new double[samples.Length + 1];
        for (int n = samples.Length - 1; n >= 0; n--)
        {
            remaining[n] = remaining[n + 1] + (samples[n] * samples[n]);
        }

        return remaining;
    }

    private static double? FitDecay(double[] decay, double fromDb, double toDb)
    {
        (int Index, double Item)[] span = [.. decay.Index().Where(point => point.Item <= fromDb && point.Item >= toDb)];
        return span.Length < 5
            ? null
            : -0.06 / Fit.Line([.. span.Select(point => (double)point.Index)], [.. span.Select(point => point.Item)]).B;
    }

    private static double? Iacc(double[] left, double[] right, Range range, int sampleRate)
    {
        (double[] a, double[] b) = (left[range], right[range]);
        double Correlation(int lag) =>
            TensorPrimitives.Dot<double>(
                a.AsSpan(Math.Max(lag, 0), a.Length - Math.Abs(lag)), b.AsSpan(Math.Max(-lag, 0), a.Length - Math.Abs(lag)));

        int reach = sampleRate / 1000;
        double scale = Math.Sqrt(TensorPrimitives.SumOfSquares<double>(a) * TensorPrimitives.SumOfSquares<double>(b));
        return a.Length > reach && scale > 0
            ? Enumerable.Range(-reach, (2 * reach) + 1).Max(lag => Math.Abs(Correlation(lag))) / scale
            : null;
    }
}
