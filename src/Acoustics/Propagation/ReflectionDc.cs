using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// Image sources all have one sign, so at 0 Hz they add up to a gain that no room has. The many of high order pile up over a few hertz,
/// and take a wide notch. With no tail to cover them, the few of low order take a narrow one, which leaves each a truer copy of
/// the source, and costs more.
/// </summary>
internal sealed class ReflectionDc(int sampleRate, bool hasTail)
{
    public const double WideNotchSeconds = 0.15;

    private const double NarrowNotchSeconds = 0.66;
    private const int MaxLowOrder = 2;

    /// <summary>From the narrowest notch to the widest.</summary>
    public DcBlocker[] Blockers { get; } = hasTail
        ? [new(WideNotchSeconds, sampleRate)]
        : [new(NarrowNotchSeconds, sampleRate), new(WideNotchSeconds, sampleRate)];

    /// <summary>The longest history, in samples, that a path needs.</summary>
    public int History => Blockers[0].History;

    /// <summary>Null for the direct sound.</summary>
    public DcBlocker? For(int order) => order == 0 ? null : order <= MaxLowOrder ? Blockers[0] : Blockers[^1];
}
