using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Measuring;

/// <summary>One direction as an audio analyser tabulates it.</summary>
/// <param name="Left">Decibels, as is <paramref name="Right"/>.</param>
/// <param name="Phases">By rising frequency, the degrees by which the left ear leads; they may be wrapped.</param>
public sealed record AnalyserTable(
    Vec3 Direction, BandCurve Left, BandCurve Right, IReadOnlyList<(double Frequency, double Degrees)> Phases);

/// <summary>Turns what was measured at the ears into a set, without the room and the loudspeaker.</summary>
public static class HrirMeasurement
{
    /// <summary>Outside this range a small loudspeaker gives too little to divide by, so its response is held level.</summary>
    private const double LowestDivided = 100;
    private const double HighestDivided = 18000;

    private const int AnalyserTaps = 512;

    /// <summary>Kept before a peak: enough for the ITD, for the response's rise, and for a head that is a little off centre.</summary>
    private const double LeadSeconds = 0.0015;

    /// <param name="responses">Deconvolved recordings. The two ears of each share a clock; the recordings need not.</param>
    /// <param name="windowSeconds">How long after the direct sound the room's first reflection comes.</param>
    /// <param name="loudspeaker">Its free-field response in decibels, or null to leave it in.</param>
    public static HrirSet FromResponses(IEnumerable<HrirPair> responses, int sampleRate, double windowSeconds, BandCurve? loudspeaker)
    {
        int taps = (int)((LeadSeconds + windowSeconds) * sampleRate);
        var designer = new FilterDesigner(8 * taps, sampleRate);
        Complex[] inverse = designer.MinimumPhase(designer.Frequencies.Select(f => Decibels.ToAmplitude(-Divisor(loudspeaker, f))));
        return new HrirSet(sampleRate, [.. responses.Select(pair =>
        {
            // Sound cards start each take with a latency of their own. The louder ear times the cut, and both are cut alike.
            int peak =
                Samples.PeakIndex(Samples.Energy(pair.Left.Taps) > Samples.Energy(pair.Right.Taps) ? pair.Left.Taps : pair.Right.Taps);
            HrirPair cut = pair.Select(hrir => new Hrir(designer.CausalTaps(
                [.. designer.Response(Window(hrir.Taps, peak, taps, sampleRate)).ToArray().Zip(inverse, Complex.Multiply)], taps)));
            return Centred(cut, sampleRate);
        })]);
    }

    /// <summary>The response in decibels of a loudspeaker alone, from a deconvolved recording at the place of the head.</summary>
    public static BandCurve LoudspeakerCurve(float[] response, int sampleRate, double windowSeconds) => Headphones.CurveOf(
        Window(response, Samples.PeakIndex(response), (int)((LeadSeconds + windowSeconds) * sampleRate), sampleRate), sampleRate);

    /// <summary>Each ear gets half the phase difference on top of a common delay, and a Hann window round that.</summary>
    public static HrirSet FromTables(IEnumerable<AnalyserTable> tables, int sampleRate, BandCurve? loudspeaker)
    {
        var designer = new FilterDesigner(AnalyserTaps, sampleRate);
        return new HrirSet(sampleRate, [.. tables.Select(table =>
        {
            Func<double, double> lead = Unwrapped(table.Phases);
            Hrir Ear(BandCurve level, double share)
            {
                double[] impulse = designer.Impulse([.. designer.Frequencies.Select((f, bin) => Complex.FromPolarCoordinates(
                    Decibels.ToAmplitude(level.At(f) - Divisor(loudspeaker, f)),
                    (share * double.DegreesToRadians(lead(f))) - (Math.PI * bin)))]).ToArray();
                return new Hrir([.. impulse.Select((tap, n) => (float)(tap * Math.Pow(double.SinPi((double)n / AnalyserTaps), 2)))]);
            }

            return new HrirPair(table.Direction, Ear(table.Left, 0.5), Ear(table.Right, -0.5));
        })]);
    }

    private static double Divisor(BandCurve? loudspeaker, double frequency) =>
        loudspeaker?.At(Math.Clamp(frequency, LowestDivided, HighestDivided)) ?? 0;

    private static float[] Window(float[] response, int peak, int taps, int sampleRate)
    {
        int lead = (int)(LeadSeconds * sampleRate);
        return [.. Enumerable.Range(0, taps).Select(n =>
            (float)(response.ElementAtOrDefault(peak - lead + n)
                * (1 - Windows.Taper(n, 0, lead / 3.0)) * Windows.Taper(n, 0.75 * taps, taps)))];
    }

    /// <summary>
    /// Gives a pair the delay that puts its ears where a sphere's would be: the near one early by a sine and the far one
    /// late by an arc. Without a common clock, nothing else says when the sound passed the centre of the head.
    /// </summary>
    private static HrirPair Centred(HrirPair pair, int sampleRate)
    {
        var finder = new OnsetFinder(pair.Left.Taps.Length, sampleRate);
        (double left, double right, double sine) =
            (finder.Find(pair.Left.Taps), finder.Find(pair.Right.Taps), Math.Min(Math.Abs(pair.Direction.Y), 1));
        double nearShare = sine < 1e-6 ? 0.5 : sine / (sine + Math.Asin(sine));
        double delay = (2 * LeadSeconds * sampleRate) - Math.Min(left, right) - (nearShare * Math.Abs(left - right));
        return pair.Select(hrir => hrir with { Delay = delay });
    }

    /// <summary>A delay is a straight line on a linear axis, so the phase is interpolated on one, from none at 0 Hz.</summary>
    private static Func<double, double> Unwrapped(IReadOnlyList<(double Frequency, double Degrees)> phases)
    {
        double[] frequencies = [0, .. phases.Select(point => point.Frequency)], degrees = [0, .. phases.Select(point => point.Degrees)];
        for (int i = 1; i < degrees.Length; i++)
        {
            double expected = i == 1 ? 0 : degrees[i - 1] * frequencies[i] / frequencies[i - 1];
            degrees[i] -= 360 * Math.Round((degrees[i] - expected) / 360);
        }

        return f =>
        {
            int i = Knots.IntervalOf(frequencies, f);
            return f > frequencies[^1]
                ? degrees[^1] * f / frequencies[^1]
                : double.Lerp(degrees[i], degrees[i + 1], (f - frequencies[i]) / (frequencies[i + 1] - frequencies[i]));
        };
    }
}
