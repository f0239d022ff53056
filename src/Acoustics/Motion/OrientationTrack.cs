using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>Orientations at strictly increasing times, joined by the shortest turns and held before and after.</summary>
public sealed class OrientationTrack(IReadOnlyList<(double Time, Orientation Orientation)> samples)
{
    private readonly double[] _times = [.. samples.Select(sample => sample.Time)];
    private readonly Orientation[] _orientations = [.. samples.Select(sample => sample.Orientation)];

    internal bool IsFixed => _times.Length == 1;

    /// <summary>Why this is no track, or null.</summary>
    internal string? Defect => _times.Length == 0 || !_orientations.All(orientation => orientation.Axes.X.IsFinite)
        ? "an orientation is missing or not finite; give at least one, in degrees."
        : Knots.CheckTimes(_times);

    public static OrientationTrack Fixed(Orientation orientation) => new([(0, orientation)]);

    public Orientation At(double time)
    {
        if (time <= _times[0] || time >= _times[^1])
        {
            return time <= _times[0] ? _orientations[0] : _orientations[^1];
        }

        int i = Knots.IntervalOf(_times, time);
        return Orientation.Between(_orientations[i], _orientations[i + 1], (time - _times[i]) / (_times[i + 1] - _times[i]));
    }
}
