using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Where a path is in its source's signal at one control point, and how loud. Slopes are per hop.</summary>
/// <param name="Position">The index of the sample that is passing the centre of the head.</param>
internal readonly record struct PathSample(double Position, double PositionSlope, double Gain, double GainSlope)
{
    /// <summary>No feed's delay counts for more than this many times itself in the signal.</summary>
    public const double MaxDelayStretch = 1.5;

    /// <summary>
    /// The position over the hop to the next control point, for a feed that hears the path some samples later. Straight lines here would
    /// be heard as a stepped pitch on a close pass.
    /// </summary>
    public Cubic PositionTo(in PathSample next, double delay, double nextDelay, int hop) =>
        Cubic.Monotone(Position, next.Position, PositionSlope, next.PositionSlope).Plus(-delay * Speed(hop), -nextDelay * next.Speed(hop));

    public Cubic GainTo(in PathSample next) => Cubic.Hermite(Gain, next.Gain, GainSlope, next.GainSlope);

    /// <summary>A feed delays the sound as it arrives, with its Doppler shift, so more of the signal passes meanwhile.</summary>
    private double Speed(int hop) => double.MinNative(PositionSlope / hop, MaxDelayStretch);
}
