using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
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

    /// <summary>One by one, the sines would take longer than the rest of a path's geometry.</summary>
    [MethodImpl(Jit.Kernel)]
    internal override void At(ReadOnlySpan<Vector<double>> times, Span<MotionLanes> states)
    {
        Vector<double> zero = Vector<double>.Zero;
        for (int i = 0; i < times.Length; i++)
        {
            Vector<double> radians = Vector.Create(_startRadians) + (_radiansPerSecond * Vector.MaxNative(times[i], zero));
            (Vector<double> sine, Vector<double> cosine) = Phasors.SinCos(radians);
            Vector<double> speeds = Vector.ConditionalSelect(Vector.LessThan(times[i], zero), zero, Vector.Create(speed));
            states[i].Position = Vec3Lanes.All(center) + (new Vec3Lanes(cosine, sine, zero) * Vector.Create(radius));
            states[i].Velocity = new Vec3Lanes(-sine, cosine, zero) * speeds;
        }
    }
}
