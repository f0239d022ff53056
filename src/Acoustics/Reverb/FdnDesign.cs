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

    /// <summary>
    /// A network has as many modes in a hertz as its lines have seconds. With lines that total twice the decay time, neighbouring
    /// modes overlap as a room's do, and the spectrum is that of noise.
    /// </summary>
    private const double MeanLengthPerRt60 = 2.0 / Lines;

    private const double MaxMeanSeconds = 0.3;

    /// <summary>How much more a line of the mean length may lose in one octave than in the next. Shelves cannot be much steeper.</summary>
    private const double MaxStepDecibels = 10;

    private readonly IndexedRandom _random = new(0);
    private readonly Lazy<(LossFilters Taps, LossFilters Lines)> _filters;
    private int _drawn;

    /// <param name="rt60">With no band under <see cref="LateDecay.MinRt60"/>.</param>
    /// <param name="mixes">How many independent noises to give.</param>
    public FdnDesign(BandCurve rt60, int sampleRate, int mixes)
    {
        double shortest = 0.6 * Math.Max(MeanSeconds(rt60) * sampleRate, 2 * LineMatrix.ChunkLength);
        LineLengths = Primes.Near(Enumerable.Range(0, Lines).Select(line => shortest * Math.Pow(2.5, line / (Lines - 1.0))));
        double meanLength = LineLengths.Average();
        TapDelays = [.. Enumerable.Range(0, Lines).Select(tap => SteadyDelay((tap + (0.5 * _random.Uniform(_drawn++))) / Lines))];

        // The loss over the diffuser's mean delay is in the send, band by band; only the spread round it is left for here.
        DiffuserDelays = Scattered(meanLength / Lines);
        double meanDelay = DiffuserDelays.Average();
        double decayPerSample = LateDecay.Nepers60 / 2 / rt60.At(1000) / sampleRate;
        Onset = new NetworkOnset(BuildUpSeconds: meanDelay / sampleRate, LosslessSeconds: meanDelay / sampleRate);

        // One signal on all sixteen taps has sixteen times its energy.
        TapGains = SignedGains(_ => MixGain / Math.Sqrt(Lines));
        DiffuserGains = SignedGains(line => MixGain * Math.Exp(-decayPerSample * (DiffuserDelays[line] - meanDelay)));
        FeedbackGains = SignedGains(_ => MixGain);
        _filters = new(() =>
        {
            var cascade = new ShelfCascade(rt60, sampleRate);
            LossFilters Over(int[] delays) => new(cascade, delays.Select(delay => cascade.Fit((double)delay / sampleRate)), _ => 1);
            return (Over(TapDelays), Over(LineLengths));
        });

        // Unit energy in the network passes the ends of the lines once every mean length.
        double level = Math.Sqrt(meanLength / sampleRate);
        OutputWeights = [.. Enumerable.Range(0, mixes)
            .Select(mix => OutputRow(mix, line => level * Math.Exp(-decayPerSample * OutputDelay(mix, line))))];
    }

    public NetworkOnset Onset { get; }

    /// <summary>The input is taken at these delays, which fill the lines so that the output starts at its steady level.</summary>
    public int[] TapDelays { get; }

    public float[] TapGains { get; }

    /// <summary>Short delays, which turn each tap's echo into sixteen and fill the gaps between the taps.</summary>
    public int[] DiffuserDelays { get; }

    public float[] DiffuserGains { get; }

    public int[] LineLengths { get; }

    /// <summary>The filters are designed on first use, which a node that is given only early tasks never makes.</summary>
    public LossFilters TapFilters => _filters.Value.Taps;

    public LossFilters LineFilters => _filters.Value.Lines;

    public float[] FeedbackGains { get; }

    /// <summary>Orthogonal rows, so the mixes are uncorrelated.</summary>
    public float[][] OutputWeights { get; }

    /// <summary>Sixteen lines give only sixteen uncorrelated mixes, so each further sixteen listen a little along the lines.</summary>
    public int OutputDelay(int mix, int line) => mix / Lines * (1 + DiffuserDelays[7 * line % Lines]);

    /// <summary>
    /// A Hadamard row times a bent function, which is equally far from every row. A plain row would listen to a single
    /// line, and that line's length would be heard as a pitch.
    /// </summary>
    private static float[] OutputRow(int mix, Func<int, double> level) =>
        [.. Enumerable.Range(0, Lines).Select(line =>
            (float)(int.IsEvenInteger(BitOperations.PopCount((uint)((line & mix) ^ (line & (line >> 2))))) ? level(line) : -level(line)))];

    private static double MeanSeconds(BandCurve rt60)
    {
        double LossPerSecond(int band) => 60 / rt60.At(Octaves.Centre(band));
        double steepest = Enumerable.Range(1, Octaves.Count - 1).Max(band => Math.Abs(LossPerSecond(band) - LossPerSecond(band - 1)));
        return Math.Min(Math.Min(MeanLengthPerRt60 * rt60.Max, MaxStepDecibels / steepest), MaxMeanSeconds);
    }

    /// <summary>
    /// In a network that has long been running, the delay within which a share of the energy reaches the end of its line. Energy that
    /// enters at such delays makes up exactly for what the lines do not yet give back.
    /// </summary>
    private int SteadyDelay(double share)
    {
        double wanted = share * LineLengths.Sum();
        int line = 0;
        while (wanted > (double)LineLengths[line] * (Lines - line))
        {
            wanted -= LineLengths[line];
            line++;
        }

        return (int)(wanted / (Lines - line));
    }

    private int[] Scattered(double span) =>
        [.. Enumerable.Range(0, Lines).Select(line => (int)(span * (line + _random.Uniform(_drawn++)) / Lines))];

    /// <summary>Signs from a fixed sequence. Without them, one Hadamard mix would undo the one before.</summary>
    private float[] SignedGains(Func<int, double> magnitude) =>
        [.. Enumerable.Range(0, Lines).Select(line => (float)(_random.Uniform(_drawn++) < 0.5 ? -magnitude(line) : magnitude(line)))];
}
