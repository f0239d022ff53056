using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

public enum KeyframeInterpolation
{
    /// <summary>A cubic curve with continuous velocity.</summary>
    Spline,

    /// <summary>Straight legs at constant speed.</summary>
    Linear,
}

/// <summary>Passes through positions at strictly increasing times.</summary>
public sealed class KeyframeTrajectory : Trajectory
{
    /// <summary>
    /// On shorter legs, the velocity is the mean over this long. The renderer looks at motion no more often, and would carry
    /// the speed of a tracker's jitter through all that time.
    /// </summary>
    private const double VelocitySeconds = 0.015;

    /// <summary>This many legs, most of them no longer than <see cref="TrackedLegSeconds"/>, are a recording and not a design.</summary>
    private const int TrackedLegs = 8;

    private const double TrackedLegSeconds = 0.25;

    private readonly double[] _times;
    private readonly Vec3[] _positions;

    /// <summary>The velocity at each keyframe; null for straight legs.</summary>
    private readonly Vec3[]? _velocities;

    private readonly Lazy<OrientationTrack> _headings;

    public KeyframeTrajectory(IReadOnlyList<(double Time, Vec3 Position)> keyframes, KeyframeInterpolation interpolation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(keyframes.Count, 2);
        _times = [.. keyframes.Select(keyframe => keyframe.Time)];
        _positions = [.. keyframes.Select(keyframe => keyframe.Position)];
        _velocities = interpolation == KeyframeInterpolation.Spline ? SplineVelocities() : null;
        _headings = new Lazy<OrientationTrack>(Headings);

        for (int leg = 0; leg < Legs; leg++)
        {
            for (double fraction = 0; fraction <= 1; fraction += 1.0 / 16)
            {
                if (OnLeg(leg, fraction).Velocity.Length is var speed && speed > TopSpeed)
                {
                    (TopSpeed, FastestAt) = (speed, double.Lerp(_times[leg], _times[leg + 1], fraction));
                }
            }
        }
    }

    public override double TopSpeed { get; }

    /// <summary>The time of <see cref="TopSpeed"/>.</summary>
    public double FastestAt { get; }

    public override double SeenAllBy => _times[^1];

    internal override string? Defect => Knots.CheckTimes(_times)
        ?? (_positions.All(position => position.IsFinite) ? null : "a keyframe's position is not finite; give it in metres.");

    private int Legs => _times.Length - 1;

    public override MotionState At(double time)
    {
        if (time < _times[0] || time > _times[^1])
        {
            return new MotionState(time < _times[0] ? _positions[0] : _positions[^1], Vec3.Zero);
        }

        int leg = Knots.IntervalOf(_times, time);
        MotionState state = OnLeg(leg, (time - _times[leg]) / Seconds(leg));
        return Seconds(leg) < VelocitySeconds ? state with { Velocity = MeanVelocityAround(time) } : state;
    }

    public override Orientation HeadingAt(double time) => _headings.Value.At(time);

    private double Seconds(int leg) => _times[leg + 1] - _times[leg];

    private Vec3 MeanVelocity(int leg) => (_positions[leg + 1] - _positions[leg]) / Seconds(leg);

    private Vec3 MeanVelocityAround(double time)
    {
        double from = Math.Max(time - (VelocitySeconds / 2), _times[0]);
        double to = Math.Min(time + (VelocitySeconds / 2), _times[^1]);
        return (PositionAt(to) - PositionAt(from)) / (to - from);
    }

    private Vec3 PositionAt(double time)
    {
        int leg = Knots.IntervalOf(_times, time);
        return OnLeg(leg, (time - _times[leg]) / Seconds(leg)).Position;
    }

    private MotionState OnLeg(int leg, double u)
    {
        Vec3 mean = MeanVelocity(leg);
        (Vec3 start, Vec3 end) = _velocities is null ? (mean, mean) : (_velocities[leg], _velocities[leg + 1]);
        Vec3 square = (mean * 3) - (start * 2) - end;
        Vec3 cube = start + end - (mean * 2);
        return new MotionState(
            _positions[leg] + ((start + ((square + (cube * u)) * u)) * (u * Seconds(leg))),
            start + (((square * 2) + (cube * (3 * u))) * u));
    }

    private Vec3[] SplineVelocities()
    {
        var velocities = new Vec3[_times.Length];
        for (int key = 1; key < Legs; key++)
        {
            // The slope of the parabola through three keyframes, held to three times the slower leg's speed: a pause
            // stays a pause, and a quick leg does not fling the curve across the slow leg after it.
            (Vec3 before, Vec3 after) = (MeanVelocity(key - 1), MeanVelocity(key));
            Vec3 parabola = ((before * Seconds(key)) + (after * Seconds(key - 1))) / (Seconds(key - 1) + Seconds(key));
            double limit = 3 * Math.Min(before.Length, after.Length);
            velocities[key] = parabola.Length > limit ? parabola.Unit() * limit : parabola;
        }

        // No acceleration at either end.
        velocities[0] = Legs == 1 ? MeanVelocity(0) : ((MeanVelocity(0) * 3) - velocities[1]) / 2;
        velocities[^1] = Legs == 1 ? MeanVelocity(0) : ((MeanVelocity(Legs - 1) * 3) - velocities[^2]) / 2;
        return velocities;
    }

    private OrientationTrack Headings()
    {
        bool isTracked = Legs >= TrackedLegs && 2 * Enumerable.Range(0, Legs).Count(leg => Seconds(leg) <= TrackedLegSeconds) > Legs;
        List<(double, Orientation)> headings = isTracked ? TravelHeadings.Of(PositionAt, _times[0], _times[^1]) : Tangents();
        return new OrientationTrack(headings is [] ? [(0, Orientation.Ahead)] : headings);
    }

    /// <summary>Samples the direction of travel, so that corners, pauses and reversals become turns and not jumps.</summary>
    private List<(double, Orientation)> Tangents()
    {
        var headings = new List<(double, Orientation)>();
        for (int leg = 0; leg < Legs; leg++)
        {
            int steps = (int)Math.Clamp(Math.Ceiling(Seconds(leg) / TravelHeadings.TurnSeconds), 1, 1024);
            for (int step = 0; step < steps; step++)
            {
                double fraction = (step + 0.5) / steps;
                if (OnLeg(leg, fraction).Velocity is { Length: > 1e-6 } velocity)
                {
                    headings.Add((_times[leg] + (fraction * Seconds(leg)), Orientation.Along(velocity)));
                }
            }
        }

        return headings;
    }
}
