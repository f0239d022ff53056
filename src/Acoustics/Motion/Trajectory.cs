using System.Numerics;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>A position in metres and its velocity in metres per second.</summary>
public readonly record struct MotionState(Vec3 Position, Vec3 Velocity);

/// <summary>Position as a pure function of scene time. Before its start and after its end a trajectory stands still.</summary>
public abstract class Trajectory
{
    private protected Trajectory()
    {
    }

    /// <summary>The highest speed reached, in metres per second.</summary>
    public abstract double TopSpeed { get; }

    /// <summary>The scene time by which every position has been visited.</summary>
    public abstract double SeenAllBy { get; }

    /// <summary>Why this is no trajectory, or null.</summary>
    internal virtual string? Defect =>
        double.IsFinite(TopSpeed + SeenAllBy) && At(0).Position.IsFinite && At(SeenAllBy).Position.IsFinite
            ? null
            : "a position, a size or a speed is not finite, or is 0 where it cannot be; check the trajectory's numbers.";

    public abstract MotionState At(double time);

    /// <summary>Facing the direction of travel; while at rest, the last such direction, or the first to come.</summary>
    public virtual Orientation HeadingAt(double time) => Orientation.Along(At(Math.Clamp(time, 0, SeenAllBy)).Velocity);

    /// <summary>The first time before <paramref name="until"/> at which the position is outside a region, if any.</summary>
    /// <param name="clearanceOf">The distance to the region's boundary: positive inside, negative outside.</param>
    public double? LeavesAt(Func<Vec3, double> clearanceOf, double until)
    {
        // The boundary cannot be reached sooner than clearance / speed, so those steps miss nothing. Along a wall they
        // would shrink to nothing; the floor of 5 mm of travel, or a millionth of the time, bounds the work.
        const double OnTheBoundary = -1e-9;
        double end = Math.Clamp(SeenAllBy, 0, until);
        double shortestStep = Math.Max(0.005 / TopSpeed, end / 1e6);
        double time = 0;
        while (true)
        {
            double clearance = clearanceOf(At(time).Position);
            if (clearance < OnTheBoundary)
            {
                return time;
            }

            if (time >= end || TopSpeed == 0)
            {
                return null;
            }

            time = Math.Min(time + Math.Max(clearance / TopSpeed, shortestStep), end);
        }
    }

    /// <summary>As <see cref="At(double)"/>, for the time in each lane.</summary>
    internal virtual void At(ReadOnlySpan<Vector<double>> times, Span<MotionLanes> states)
    {
        for (int i = 0; i < times.Length; i++)
        {
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                states[i].Set(lane, At(times[i][lane]));
            }
        }
    }
}
