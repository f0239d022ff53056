using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Where a path is in its source's signal at one control point, and how loud. Slopes are per hop.</summary>
/// <param name="Position">The index of the sample that is passing the centre of the head.</param>
internal readonly record struct PathSample(double Position, double PositionSlope, double Gain, double GainSlope)
{
    /// <summary>
    /// The position over the hop to the next control point. Straight lines here would be heard as a stepped pitch on a close pass.
    /// </summary>
    public Cubic PositionTo(in PathSample next) => Cubic.Monotone(Position, next.Position, PositionSlope, next.PositionSlope);

    public Cubic GainTo(in PathSample next) => Cubic.Hermite(Gain, next.Gain, GainSlope, next.GainSlope);
}
