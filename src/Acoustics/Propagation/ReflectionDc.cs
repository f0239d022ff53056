using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// Image sources all have one sign, so at 0 Hz they add up to a gain that no room has. The many of high order pile up over a few hertz,
/// and take a wide notch. With no tail to cover them, the few of low order take a narrow one, which leaves each a truer copy of
/// the source, and costs more. Both change sound from 20 Hz up by about 1% at most.
/// </summary>
internal sealed class ReflectionDc(int sampleRate, bool hasTail)
{
    public const double WideNotchSeconds = 0.15;

    private const int MaxLowOrder = 2;

    /// <summary>From the narrowest notch to the widest.</summary>
    public DcBlocker[] Blockers { get; } = hasTail ? [Wide(sampleRate)] : [Narrow(sampleRate), Wide(sampleRate)];

    /// <summary>The longest history, in samples, that a path needs.</summary>
    public int History => Blockers[0].History;

    /// <summary>Null for the direct sound.</summary>
    public DcBlocker? For(int order) => order == 0 ? null : order <= MaxLowOrder ? Blockers[0] : Blockers[^1];

    private static DcBlocker Wide(int sampleRate) => new(WideNotchSeconds / 3, WideNotchSeconds / 3, sampleRate);

    /// <summary>Nearly a plain average, which of all means of its length rings the least after an onset.</summary>
    private static DcBlocker Narrow(int sampleRate) => new(0.78, 0.025, sampleRate);
}
