using System.Collections.Concurrent;
using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// A few seconds of Gaussian noise in each octave band, in a loop. The bands' powers sum to white noise of unit power. A response's
/// fine structure is read from here, at offsets that follow from where its source and listener are.
/// </summary>
internal sealed class BandNoise
{
    /// <summary>The most samples that can be read in one piece.</summary>
    public const int MaxRun = 1024;

    /// <summary>Octaves over which one band gives way to the next.</summary>
    private const double CrossoverOctaves = 0.5;

    /// <summary>Hertz. The lowest band reaches down to here.</summary>
    private const double LowestFrequency = 14;

    private static readonly ConcurrentDictionary<int, Lazy<BandNoise>> Recent = new();

    /// <summary>Reading them is limited by the memory's speed, so they have 16 bits. The rounding lies over 85 dB under its band.</summary>
    private readonly short[][] _bands;
    private readonly float[] _scales;
    private readonly int _length;

    private BandNoise(int sampleRate)
    {
        var designer = new FilterDesigner((int)(2.5 * sampleRate), sampleRate);
        _length = designer.Size;
        int bands = Enumerable.Range(0, Octaves.Count).Count(band => LowEdge(band) < sampleRate / 2);
        (_bands, _scales) = (new short[bands][], new float[bands]);
        for (int band = 0; band < bands; band++)
        {
            (_bands[band], _scales[band]) = Rounded(Period(designer, band));
        }
    }

    /// <summary>The bands that have anything under the Nyquist frequency.</summary>
    public int Bands => _bands.Length;

    public static BandNoise For(int sampleRate)
    {
        // Scenes share a handful of rates; a process that has met many odd ones starts afresh.
        if (Recent.Count > 8)
        {
            Recent.Clear();
        }

        return Recent.GetOrAdd(sampleRate, rate => new Lazy<BandNoise>(() => new BandNoise(rate))).Value;
    }

    /// <summary>A band's share of the power at a frequency. The shares of all bands sum to 1.</summary>
    public static double Share(int band, double frequency) =>
        (band == Octaves.Count - 1 ? 1 : Below(band, frequency)) - (band == 0 ? 0 : Below(band - 1, frequency));

    /// <summary>What a band's samples are to be multiplied by.</summary>
    public float ScaleOf(int band) => _scales[band];

    /// <summary>Some samples, from an index that wraps round.</summary>
    public ReadOnlySpan<short> Read(int band, ulong index, int count) => _bands[band].AsSpan((int)(index & (ulong)(_length - 1)), count);

    private static double LowEdge(int band) => Octaves.Centre(band) / double.Exp2(0.5 + (CrossoverOctaves / 2));

    /// <summary>A little above where a band has given way to the next.</summary>
    private static double HighEdge(int band) => 1.5 * LowEdge(band + 1);

    /// <summary>The share of a band and of all under it.</summary>
    private static double Below(int band, double frequency) =>
        frequency <= LowEdge(band + 1) ? 1
        : frequency >= HighEdge(band) ? 0
        : Windows.Taper(Math.Log2(frequency / LowEdge(band + 1)), 0, CrossoverOctaves);

    /// <summary>Every frequency has exactly its power, and a random phase.</summary>
    private Span<double> Period(FilterDesigner designer, int band)
    {
        var random = new RandomStream((ulong)band);
        var spectrum = new Complex[designer.Frequencies.Length];
        double low = band == 0 ? 0 : LowEdge(band), high = band == Octaves.Count - 1 ? double.PositiveInfinity : HighEdge(band);
        int firstBin = Math.Max((int)(low / designer.Frequencies[1]), 1);
        for (int bin = firstBin; bin < spectrum.Length - 1 && designer.Frequencies[bin] < high; bin++)
        {
            double share = Share(band, designer.Frequencies[bin]);
            if (share > 0 && designer.Frequencies[bin] >= LowestFrequency)
            {
                Vec3 phasor = (random.Direction() with { Z = 0 }).Unit() * Math.Sqrt(share * _length);
                spectrum[bin] = new Complex(phasor.X, phasor.Y);
            }
        }

        return designer.Impulse(spectrum);
    }

    private (short[] Samples, float Scale) Rounded(ReadOnlySpan<double> period)
    {
        double peak = 0;
        foreach (double sample in period)
        {
            peak = double.MaxNative(peak, Math.Abs(sample));
        }

        double steps = peak > 0 ? short.MaxValue / peak : 0;
        var samples = new short[_length + MaxRun];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (short)double.ConvertToIntegerNative<int>(Math.Round(period[i & (_length - 1)] * steps));
        }

        return (samples, (float)(peak / short.MaxValue));
    }
}
