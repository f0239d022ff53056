using System.ComponentModel;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>A pair of headphones' measured response in decibels, on any reference.</summary>
public sealed record Headphones(BandCurve Left, BandCurve Right)
{
    public const double MaxBoostDecibels = 12;

    /// <summary>Another name for <see cref="MaxBoostDecibels"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const double MostBoostDecibels = MaxBoostDecibels;

    /// <summary>Outside this range a measurement says more about the seal and the coupler than about the headphones.</summary>
    private const double Lowest = 25;
    private const double Highest = 16000;

    /// <summary>
    /// A dip is filled no further than to this much under the mean of the octave round it: it moves when the headphones do.
    /// </summary>
    private const double DeepestDipDecibels = 2;

    private const int PointsPerOctave = 48;

    /// <summary>
    /// Whether the curves are the inverse of an equaliser's setting, and not a measurement. Its author has smoothed and limited
    /// it already, so it is applied as it stands.
    /// </summary>
    public bool IsCorrection { get; init; }

    /// <summary>Ten octaves from 20 Hz, finely enough for an equaliser's narrow peaks.</summary>
    internal static IEnumerable<double> AudibleFrequencies =>
        Enumerable.Range(0, (10 * PointsPerOctave) + 1).Select(i => 20 * double.Exp2((double)i / PointsPerOctave));

    /// <summary>One ear's response, from its impulse response.</summary>
    public static BandCurve CurveOf(float[] taps, double sampleRate) => MeanCurveOf([taps], sampleRate);

    /// <summary>The correction for each ear in decibels. Both share one reference, so that an imbalance is corrected too.</summary>
    public BandCurve[] Correction()
    {
        double reference = (Mean(Left, 1000, 2) + Mean(Right, 1000, 2)) / 2;
        if (IsCorrection)
        {
            return Array.ConvertAll([Left, Right], ear => BandCurve.Sample(AudibleFrequencies, f => reference - ear.At(f)));
        }

        double[] frequencies = [.. Enumerable.Range(0, 1000).Select(i => Lowest * double.Exp2(i / 24.0)).TakeWhile(f => f <= Highest)];
        return Array.ConvertAll([Left, Right], ear => BandCurve.Sample(frequencies, f =>
            Math.Min(reference - Math.Max(Mean(ear, f, 1.0 / 6), Mean(ear, f, 1) - DeepestDipDecibels), MaxBoostDecibels)));
    }

    /// <summary>The correction for each ear as a minimum-phase filter of about 85 ms, which adds no latency.</summary>
    public float[][] Filters(int sampleRate)
    {
        int taps = sampleRate / 12;
        var designer = new FilterDesigner(4 * taps, sampleRate);
        return Array.ConvertAll(Correction(), curve =>
            designer.CausalTaps(designer.MinimumPhase(designer.Frequencies.Select(f => Decibels.ToAmplitude(curve.At(f)))), taps));
    }

    /// <summary>One ear's response, as the mean power of several impulse responses of one length.</summary>
    internal static BandCurve MeanCurveOf(float[][] responses, double sampleRate)
    {
        var designer = new FilterDesigner(Math.Max(responses[0].Length, (int)sampleRate / 4), sampleRate);
        double[][] gains = Array.ConvertAll(responses, taps => designer.Gains(taps));
        double Level(int bin) => 10 * Math.Log10(gains.Average(gain => gain[bin] * gain[bin]) + 1e-24);
        return new BandCurve(designer.Frequencies.Select((f, bin) => (f, Level(bin))).Skip(1));
    }

    /// <summary>The mean is of power, which follows peaks and overlooks notches.</summary>
    private static double Mean(BandCurve decibels, double centre, double octaves)
    {
        int reach = (int)Math.Round(octaves * PointsPerOctave / 2);
        return 10 * Math.Log10(Enumerable.Range(-reach, (2 * reach) + 1)
            .Average(i => Math.Pow(10, decibels.At(centre * double.Exp2((double)i / PointsPerOctave)) / 10)));
    }
}
