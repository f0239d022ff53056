using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>Where a listener or a source is, and which way it faces, over time.</summary>
/// <param name="Facing">Null to face the direction of travel.</param>
public sealed record Placement(Trajectory Trajectory, OrientationTrack? Facing)
{
    /// <summary>Moving along a trajectory while facing +x.</summary>
    public Placement(Trajectory trajectory)
        : this(trajectory, OrientationTrack.Fixed(Orientation.Ahead))
    {
    }

    internal bool IsStill => Trajectory.TopSpeed == 0 && Facing?.IsFixed != false;

    public Orientation OrientationAt(double time) => Facing?.At(time) ?? Trajectory.HeadingAt(time);

    /// <summary>Standing for ever as at one instant.</summary>
    public Placement FrozenAt(double time) =>
        new(new FixedPosition(Trajectory.At(time).Position), OrientationTrack.Fixed(OrientationAt(time)));
}
