using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>
/// Image sources all have one sign, so at 0 Hz they add up to a gain that no room has. The many of high order pile up over a few hertz,
/// and take a wide notch. The few of low order take a narrow one, which leaves each a truer copy of the source.
/// </summary>
internal sealed class ReflectionDc(int sampleRate)
{
    public const double WideNotchSeconds = 0.15;

    private const double NarrowNotchSeconds = 0.66;
    private const int MaxLowOrder = 2;

    /// <summary>The narrow notch, and the wide one.</summary>
    public DcBlocker[] Blockers { get; } = [new(NarrowNotchSeconds, sampleRate), new(WideNotchSeconds, sampleRate)];

    /// <summary>The longest history, in samples, that a path needs.</summary>
    public int History => Blockers[0].History;

    /// <summary>Null for the direct sound.</summary>
    public DcBlocker? For(int order) => order == 0 ? null : Blockers[order <= MaxLowOrder ? 0 : 1];
}
