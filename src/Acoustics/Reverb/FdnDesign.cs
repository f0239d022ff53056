using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Tracing;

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
    private readonly Lazy<LossFilters> _lineFilters;
    private int _drawn;

    /// <param name="rt60">With no band under <see cref="LateDecay.MinRt60"/>.</param>
    /// <param name="mixes">How many independent noises to give.</param>
    public FdnDesign(BandCurve rt60, double meanFreeSeconds, int sampleRate, int mixes)
    {
        double meanSeconds = Math.Min(Math.Max(meanFreeSeconds, MeanLengthPerRt60 * rt60.Max), LongestMeanSeconds);
        double shortest = 0.6 * Math.Max(meanSeconds * sampleRate, 2 * LineMatrix.ChunkLength);
        LineLengths = Primes.Near(Enumerable.Range(0, Lines).Select(line => shortest * Math.Pow(2.5, line / (Lines - 1.0))));
        double meanLength = LineLengths.Average();

        // Spreading the input over one mean length fills the lines evenly, so the output starts at its steady level.
        double decayPerSample = LateDecay.Nepers60 / 2 / rt60.At(1000) / sampleRate;
        DiffuserDelays = [Scattered(meanLength * 15 / 16), Scattered(meanLength / 8)];
        double diffusionSeconds = DiffuserDelays.Sum(delays => delays.Average()) / sampleRate;
        Onset = new NetworkOnset(2 * diffusionSeconds, diffusionSeconds);

        // The loss over a diffuser's mean delay is in the send, band by band; only the spread round it is left for here.
        float[] After(int[] delays) => SignedGains(line => MixGain * Math.Exp(-decayPerSample * (delays[line] - delays.Average())));
        // One signal on all sixteen lines has sixteen times its energy.
        EntryGains = [SignedGains(_ => MixGain / Math.Sqrt(Lines)), .. DiffuserDelays.Select(After)];

        _lineFilters = new Lazy<LossFilters>(() =>
        {
            var cascade = new ShelfCascade(rt60, sampleRate);
            return new LossFilters(cascade, LineLengths.Select(length => cascade.Fit((double)length / sampleRate)), _ => 1);
        });
        FeedbackGains = SignedGains(_ => MixGain);

        // Unit energy in the network passes the ends of the lines once every mean length.
        double level = Math.Sqrt(meanLength / sampleRate);
        OutputWeights = [.. Enumerable.Range(0, mixes)
            .Select(mix => OutputRow(mix, line => level * Math.Exp(-decayPerSample * OutputDelay(mix, line))))];
    }

    public NetworkOnset Onset { get; }

    /// <summary>For the mix before each diffuser, and the one after the last.</summary>
    public float[][] EntryGains { get; }

    /// <summary>Short delays, each set of which turns an echo into sixteen.</summary>
    public int[][] DiffuserDelays { get; }

    public int[] LineLengths { get; }

    /// <summary>Designed on first use, which a node that is given only early tasks never makes.</summary>
    public LossFilters LineFilters => _lineFilters.Value;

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
