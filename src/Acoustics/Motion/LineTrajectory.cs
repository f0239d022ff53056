using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>Leaves <paramref name="from"/> at time 0 and travels straight to <paramref name="to"/> at a positive speed.</summary>
public sealed class LineTrajectory(Vec3 from, Vec3 to, double speed) : Trajectory
{
    private readonly Vec3 _velocity = (to - from).Unit() * speed;

    public override double TopSpeed => speed;

    public override double SeenAllBy { get; } = (to - from).Length / speed;

    internal override string? Defect =>
        speed < 0 ? "a line's speed cannot be negative; swap `from` and `to` to go the other way." : base.Defect;

    public override MotionState At(double time) =>
        time < 0 ? new(from, Vec3.Zero)
        : time > SeenAllBy ? new(to, Vec3.Zero)
        : new(from + (_velocity * time), _velocity);
}
