using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>What a listener takes from a pair of responses.</summary>
/// <param name="ItdMicroseconds">How much earlier the left ear is, from the cross-correlation between 200 and 1500 Hz.</param>
/// <param name="IldDecibels">How much louder the left ear is, over all of <see cref="Bands"/>.</param>
/// <param name="Levels">For each ear, the decibels in each of <see cref="Bands"/>.</param>
public sealed record HrirCues(double ItdMicroseconds, double IldDecibels, double[][] Levels)
{
    private const int MaxLagMicroseconds = 1200;

    /// <summary>The ratio of a third octave's upper edge to its centre.</summary>
    private const double HalfBand = 1.1225;

    /// <summary>The share of the sample rate above which a set may have been filtered away.</summary>
    private const double UsableShare = 0.45;

    /// <summary>Third octaves from 400 Hz to 12.7 kHz.</summary>
    public static IReadOnlyList<double> Bands { get; } = [.. Enumerable.Range(-4, 16).Select(i => 1000 * double.Exp2(i / 3.0))];

    public static HrirCues[] Of(IReadOnlyList<HrirPair> pairs, double sampleRate) => Of(pairs, sampleRate, Bands.Count);

    /// <summary>How many of <see cref="Bands"/> some sets all hold.</summary>
    internal static int BandsIn(params HrirSet[] sets) =>
        Math.Max(Bands.Count(centre => sets.All(set => centre * HalfBand <= UsableShare * set.SampleRate)), 1);

    /// <param name="bands">How many of <see cref="Bands"/> the levels and their difference take in.</param>
    internal static HrirCues[] Of(IReadOnlyList<HrirPair> pairs, double sampleRate, int bands)
    {
        var designer = new FilterDesigner(Math.Max(pairs[0].Left.Taps.Length, (int)(sampleRate / 48)), sampleRate);
        int Bin(double frequency) => Math.Min((int)Math.Round(frequency / designer.Frequencies[1]), designer.Size / 2);

        return [.. pairs.Select(pair =>
        {
            Complex[][] ears = [designer.Response(pair.Left.Taps).ToArray(), designer.Response(pair.Right.Taps).ToArray()];
            double[][] powers = Array.ConvertAll(ears, ear => Bands.Take(bands).Select(centre =>
                ear[Bin(centre / HalfBand)..(Bin(centre * HalfBand) + 1)]
                    .Average(value => value.Magnitude * value.Magnitude) + 1e-30).ToArray());
            Complex[] cross = [.. ears[1].Zip(ears[0], (right, left) => right * Complex.Conjugate(left)).Take(Bin(1500) + 1)];
            double outside = (pair.Right.Delay - pair.Left.Delay) / sampleRate * 1e6;
            return new HrirCues(
                BestLag(cross, Bin(200), designer.Frequencies[1], outside),
                10 * Math.Log10(powers[0].Sum() / powers[1].Sum()),
                Array.ConvertAll(powers, ear => Array.ConvertAll(ear, power => 10 * Math.Log10(power))));
        })];
    }

    /// <summary>One ear's level in decibels at each of some frequencies.</summary>
    public static double[] Spectrum(Hrir hrir, double sampleRate, IEnumerable<double> frequencies)
    {
        var designer = new FilterDesigner(Math.Max(hrir.Taps.Length, 4096), sampleRate);
        double[] gains = designer.Gains(hrir.Taps);
        return [.. frequencies.Select(
            f => Decibels.FromAmplitude(gains[Math.Min((int)Math.Round(f / designer.Frequencies[1]), gains.Length - 1)] + 1e-12))];
    }

    private static double BestLag(Complex[] cross, int firstBin, double hertzPerBin, double outside)
    {
        double Correlation(double lag)
        {
            Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * hertzPerBin * (lag - outside) * 1e-6), sum = 0;
            for (int bin = cross.Length - 1; bin >= 0; bin--)
            {
                sum = (sum * turn) + (bin >= firstBin ? cross[bin] : 0);
            }

            return sum.Real;
        }

        int coarse = Enumerable.Range(-MaxLagMicroseconds / 40, (MaxLagMicroseconds / 20) + 1)
            .Select(i => 40 * i).MaxBy(lag => Correlation(lag));
        return Enumerable.Range(coarse - 40, 81).MaxBy(lag => Correlation(lag));
    }
}
