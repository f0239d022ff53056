using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>Where a room's decay has become one exponential everywhere, so that a delay network can carry the rest.</summary>
/// <param name="HandoverBin">The first of <see cref="LagBins"/> that the network takes over.</param>
/// <param name="NepersPerSecond">Of energy, from there on.</param>
/// <param name="RingSeconds">The lag by which every band has fallen by 80 dB.</param>
internal sealed record LateDecay(int HandoverBin, Vector256<float> NepersPerSecond, double RingSeconds)
{
    /// <summary>Energy falls as exp(-Nepers60 * t / T).</summary>
    public const double Nepers60 = 6 * 2.302585092994046;

    /// <summary>A shorter decay holds no energy worth hearing, and would need filters of unbounded depth.</summary>
    public const double MinRt60 = 0.02;

    private const double MaxRt60 = 60;

    /// <summary>One exponential must give every district's decay within this ratio, 1 dB, down to -38 dB: past the end of T30.</summary>
    private const double Tolerance = 1.26;

    private const double JudgedShare = 1.6e-4;

    /// <summary>A district with less of the energy than this has too few rays to be judged.</summary>
    private const double MinDistrictShare = 1e-3;

    /// <summary>The network's input is spread round the handover, and none of it may come in the first 55 ms.</summary>
    public static int MinHandoverBin { get; } = LagBins.Of(0.1) + 1;

    /// <summary>Bounds the length of the convolution.</summary>
    public static int MaxHandoverBin { get; } = LagBins.Of(3);

    public double HandoverSeconds => LagBins.Start(HandoverBin);

    public BandCurve Rt60 => BandCurve.FromOctaves(Enumerable.Range(0, Octaves.Count).Select(band => Nepers60 / NepersPerSecond[band]));

    /// <summary>The earliest handover that is good enough.</summary>
    public static LateDecay Fit(Echogram[] districts, Echogram whole)
    {
        float total = whole.EnergyFrom(0)[Octaves.Middle];
        Echogram[] judged = Array.FindAll(districts, district => district.EnergyFrom(0)[Octaves.Middle] > MinDistrictShare * total);
        for (int bin = MinHandoverBin; ; bin++)
        {
            Vector256<float> rates = Octaves.ByBand(band => Rate(whole, band, bin));
            if (bin == MaxHandoverBin || Array.TrueForAll(judged, district => Follows(district, bin, rates)))
            {
                Vector256<float> left = whole.EnergyFrom(bin) / whole.EnergyFrom(0);
                double Ring(int band) => left[band] > 1e-8 ? Math.Log(left[band] / 1e-8) / rates[band] : 0;
                return new LateDecay(bin, rates, LagBins.Start(bin) + Enumerable.Range(0, Octaves.Count).Max(Ring));
            }
        }
    }

    /// <summary>The power at the handover for which the exponential holds the energy that an echogram has after it.</summary>
    public Vector256<float> PowerAtHandover(Echogram echogram, int bin)
    {
        if (bin >= echogram.Bins)
        {
            return Vector256<float>.Zero;
        }

        Vector256<float> beyond = Octaves.Decay(NepersPerSecond * (float)(LagBins.Start(echogram.Bins) - LagBins.Start(bin)));
        return echogram.EnergyFrom(bin) * NepersPerSecond / (Vector256<float>.One - beyond);
    }

    /// <summary>The slope over the 20 dB after a bin. For a band that is gone by then, it is the slope with which that ended.</summary>
    private static double Rate(Echogram echogram, int band, int handover)
    {
        float total = echogram.EnergyFrom(0)[band];
        int first = Math.Min(handover, echogram.Bins - 2);
        while (first > 0 && echogram.EnergyFrom(first)[band] < 1e-3 * total)
        {
            first--;
        }

        if (first < 0)
        {
            return Nepers60 / MinRt60;
        }

        float start = echogram.PowerIn(first)[band];
        int last = first + 1;
        while (last < echogram.Bins - 1 && echogram.PowerIn(last)[band] > 0.01 * start)
        {
            last++;
        }

        double rate = Math.Log(start / echogram.PowerIn(last)[band]) / (LagBins.Centre(last) - LagBins.Centre(first));
        return double.IsNaN(rate) ? Nepers60 / MinRt60 : Math.Clamp(rate, Nepers60 / MaxRt60, Nepers60 / MinRt60);
    }

    private static bool Follows(Echogram echogram, int handover, Vector256<float> rates)
    {
        Vector256<float> atHandover = echogram.EnergyFrom(handover);
        Vector256<float> judged = echogram.EnergyFrom(0) * (float)JudgedShare;
        double start = LagBins.Start(handover);
        Vector256<float> beyond = Octaves.Decay(rates * (float)(LagBins.Start(echogram.Bins) - start));
        for (int bin = handover + 1; bin < echogram.Bins; bin++)
        {
            Vector256<float> actual = echogram.EnergyFrom(bin);
            Vector256<float> left = Octaves.Decay(rates * (float)(LagBins.Start(bin) - start));
            Vector256<float> modelled = atHandover * (left - beyond) / (Vector256<float>.One - beyond);
            Vector256<float> larger = Vector256.Max(actual, modelled);
            Vector256<float> isOff = Vector256.GreaterThan(larger, Vector256.Min(actual, modelled) * (float)Tolerance);
            if ((isOff & Vector256.GreaterThan(larger, judged)).ExtractMostSignificantBits() != 0)
            {
                return false;
            }
        }

        return true;
    }
}
