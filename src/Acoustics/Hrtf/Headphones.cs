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

    /// <summary>One ear's response, from its impulse response.</summary>
    public static BandCurve CurveOf(float[] taps, double sampleRate)
    {
        var designer = new FilterDesigner(Math.Max(taps.Length, (int)sampleRate / 4), sampleRate);
        return new BandCurve(
            designer.Frequencies.Zip(designer.Gains(taps), (f, gain) => (f, Decibels.FromAmplitude(gain + 1e-12))).Skip(1));
    }

    /// <summary>The correction for each ear in decibels. Both share one reference, so that an imbalance is corrected too.</summary>
    public BandCurve[] Correction()
    {
        double reference = (Mean(Left, 1000, 2) + Mean(Right, 1000, 2)) / 2;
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

    /// <summary>The mean is of power, which follows peaks and overlooks notches.</summary>
    private static double Mean(BandCurve decibels, double centre, double octaves)
    {
        int reach = (int)Math.Round(octaves * PointsPerOctave / 2);
        return 10 * Math.Log10(Enumerable.Range(-reach, (2 * reach) + 1)
            .Average(i => Math.Pow(10, decibels.At(centre * double.Exp2((double)i / PointsPerOctave)) / 10)));
    }
}
