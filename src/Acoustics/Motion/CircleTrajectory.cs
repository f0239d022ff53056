using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>A level circle, without end.</summary>
/// <param name="speed">Metres per second; negative is clockwise seen from above.</param>
/// <param name="startAzimuth">Degrees, seen from the centre at time 0.</param>
public sealed class CircleTrajectory(Vec3 center, double radius, double speed, double startAzimuth) : Trajectory
{
    private readonly double _startRadians = double.DegreesToRadians(startAzimuth);
    private readonly double _radiansPerSecond = speed / radius;

    public override double TopSpeed => Math.Abs(speed);

    public override double SeenAllBy => speed == 0 ? 0 : Math.Tau / Math.Abs(_radiansPerSecond);

    public override MotionState At(double time)
    {
        (double sine, double cosine) = Math.SinCos(_startRadians + (_radiansPerSecond * Math.Max(time, 0)));
        return new MotionState(center + (new Vec3(cosine, sine, 0) * radius), new Vec3(-sine, cosine, 0) * (time < 0 ? 0 : speed));
    }

    public override Orientation HeadingAt(double time) => Orientation.Along(At(Math.Max(time, 0)).Velocity);
}
