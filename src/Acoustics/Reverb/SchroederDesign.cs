using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Sixteen combs, filtered side by side: four for each of four mixes.</summary>
internal sealed record CombBank(int[] EntryDelays, LossFilters EntryFilters, int[] Lengths, LossFilters LoopFilters);

/// <summary>
/// Schroeder's reverberator: four parallel combs of 30 to 45 ms, then all-passes of about 5 and 1.7 ms. Each mix has a
/// set of its own with slightly different delays. Decay and level are set as for the FDN.
/// </summary>
internal sealed class SchroederDesign
{
    public const int CombsPerMix = 4;
    public const int MixesPerBank = LineMatrix.Lines / CombsPerMix;
    public const float AllPassGain = 0.7f;

    public SchroederDesign(BandCurve rt60, int sampleRate, int mixes)
    {
        // Comb c of mix m has the (c * sets + m)th of these lengths, so that each mix spans the whole range.
        int banks = ((mixes - 1) / MixesPerBank) + 1, sets = banks * MixesPerBank;
        int[] Spread(int count, double fromSeconds, double toSeconds) =>
            Primes.Near(Enumerable.Range(0, count).Select(i => sampleRate * double.Lerp(fromSeconds, toSeconds, (double)i / count)));
        int[] combs = Spread(sets * CombsPerMix, 0.030, 0.045),
            first = Spread(mixes, 0.0047, 0.0053), second = Spread(mixes, 0.0016, 0.0018);
        AllPassLengths = [.. first.Zip(second.Reverse(), (a, b) => new[] { a, b })];

        var cascade = new ShelfCascade(rt60, sampleRate);
        double[] LossOver(double samples) => cascade.Fit(samples / sampleRate);
        Banks = [.. Enumerable.Range(0, banks).Select(bank =>
        {
            int Mix(int line) => (bank * MixesPerBank) + (line / CombsPerMix);
            int[] lengths = [.. Enumerable.Range(0, LineMatrix.Lines).Select(line => combs[(line % CombsPerMix * sets) + Mix(line)])];

            // An echo stands for a whole period of its comb, so each comb comes in at its own point within that.
            int[] delays = [.. lengths.Select((length, line) =>
                (int)(length * ((line % CombsPerMix) + ((double)Mix(line) / sets)) / CombsPerMix))];
            double Level(int line) =>
                (int.IsEvenInteger(line) ? 1 : -1) * Math.Sqrt((double)lengths[line] / sampleRate / CombsPerMix);
            return new CombBank(
                delays,
                new LossFilters(cascade, delays.Select(delay => LossOver(delay + first[0] + second[0])), Level),
                lengths,
                new LossFilters(cascade, lengths.Select(length => LossOver(length)), _ => 1));
        })];
    }

    /// <summary>The first echo comes at once, and the all-passes spread it over about this long.</summary>
    public static NetworkOnset Onset => new(BuildUpSeconds: 0.007, LosslessSeconds: 0);

    public CombBank[] Banks { get; }

    /// <summary>Two for each mix.</summary>
    public int[][] AllPassLengths { get; }
}
