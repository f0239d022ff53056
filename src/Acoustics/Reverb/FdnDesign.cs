using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// The sizes and gains of a feedback delay network after Jot. Every delay in it comes with the loss that the room would
/// have over that time, so its response is a steady noise under the room's exponential envelope in each band. That sets
/// the level of each band too, and does the work of Jot's tone correction.
/// </summary>
internal sealed class FdnDesign
{
    private const int Lines = LineMatrix.Lines;

    /// <summary>Makes a Hadamard matrix of this size orthogonal.</summary>
    private const double MixGain = 0.25;

    /// <summary>The lines total a third of the decay time, twice what Schroeder asks for modes too dense to be heard one by one.</summary>
    private const double MeanLengthPerRt60 = 1.0 / 48;

    private const double LongestMeanSeconds = 0.08;

    private readonly IndexedRandom _random = new(0);
    private int _drawn;

    /// <param name="mixes">How many independent noises to give.</param>
    public FdnDesign(TailTiming timing, int sampleRate, int mixes)
    {
        double meanSeconds = Math.Min(Math.Max(timing.MeanFreeTime, MeanLengthPerRt60 * timing.Rt60.Max), LongestMeanSeconds);
        double shortest = 0.6 * Math.Max(meanSeconds * sampleRate, 2 * LineMatrix.ChunkLength);
        LineLengths = Primes.Near(Enumerable.Range(0, Lines).Select(line => shortest * Math.Pow(2.5, line / (Lines - 1.0))));
        double meanLength = LineLengths.Average();

        // Spreading the input over one mean length fills the lines evenly, so the output starts at its steady level.
        double decayPerSample = timing.MidDecayRate / sampleRate;
        DiffuserDelays = [Scattered(meanLength * 15 / 16), Scattered(meanLength / 8)];
        double diffusionSeconds = DiffuserDelays.Sum(delays => delays.Average()) / sampleRate;

        // The loss over a diffuser's mean delay is in the entry filters, band by band; only the spread round it is left for here.
        float[] After(int[] delays) => SignedGains(line => MixGain * Math.Exp(-decayPerSample * (delays[line] - delays.Average())));
        EntryGains = [SignedGains(_ => MixGain), .. DiffuserDelays.Select(After)];

        var cascade = new ShelfCascade(timing.Rt60, sampleRate);
        EntryDelays = Array.ConvertAll(timing.Onsets, onset => (int)Math.Ceiling(onset * sampleRate));
        EntryFilters =
            new LossFilters(cascade, timing.Onsets.Select(onset => cascade.Fit(onset + diffusionSeconds)), _ => Math.Sqrt(1.0 / Lines));
        LineFilters = new LossFilters(cascade, LineLengths.Select(length => cascade.Fit((double)length / sampleRate)), _ => 1);
        FeedbackGains = SignedGains(_ => MixGain);

        // Unit energy in the network passes the ends of the lines once every mean length.
        double level = Math.Sqrt(meanLength * timing.EnergyPerSecond / sampleRate);
        OutputWeights = [.. Enumerable.Range(0, mixes)
            .Select(mix => OutputRow(mix, line => level * Math.Exp(-decayPerSample * OutputDelay(mix, line))))];
    }

    /// <summary>The pre-delays: one tap on the send for each step of the tail's onset.</summary>
    public int[] EntryDelays { get; }

    public LossFilters EntryFilters { get; }

    /// <summary>For the mix before each diffuser, and the one after the last.</summary>
    public float[][] EntryGains { get; }

    /// <summary>Short delays, each set of which turns an echo into sixteen.</summary>
    public int[][] DiffuserDelays { get; }

    public int[] LineLengths { get; }

    public LossFilters LineFilters { get; }

    public float[] FeedbackGains { get; }

    /// <summary>Orthogonal rows, so the mixes are uncorrelated.</summary>
    public float[][] OutputWeights { get; }

    /// <summary>Sixteen lines give only sixteen uncorrelated mixes, so each further sixteen listen further along the lines.</summary>
    public int OutputDelay(int mix, int line) => mix / Lines * (LineLengths[line] - LineMatrix.ChunkLength) / 3;

    /// <summary>
    /// A Hadamard row times a bent function, which is equally far from every row. A plain row would listen to a single
    /// line, and that line's length would be heard as a pitch.
    /// </summary>
    private static float[] OutputRow(int mix, Func<int, double> level) =>
        [.. Enumerable.Range(0, Lines).Select(line =>
            (float)(int.IsEvenInteger(BitOperations.PopCount((uint)((line & mix) ^ (line & (line >> 2))))) ? level(line) : -level(line)))];

    private int[] Scattered(double span) =>
        [.. Enumerable.Range(0, Lines).Select(line => (int)(span * (line + _random.Uniform(_drawn++)) / Lines))];

    /// <summary>Signs from a fixed sequence. Without them, one Hadamard mix would undo the one before.</summary>
    private float[] SignedGains(Func<int, double> magnitude) =>
        [.. Enumerable.Range(0, Lines).Select(line => (float)(_random.Uniform(_drawn++) < 0.5 ? -magnitude(line) : magnitude(line)))];
}
