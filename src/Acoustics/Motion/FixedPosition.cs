using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

public sealed class FixedPosition(Vec3 position) : Trajectory
{
    public override double TopSpeed => 0;

    public override double SeenAllBy => 0;

    public override MotionState At(double time) => new(position, Vec3.Zero);
}
