using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Motion;

/// <summary>Radius and height change evenly with the angle, and the curve is travelled at a constant speed.</summary>
public sealed class SpiralTrajectory : Trajectory
{
    private const int KnotsPerTurn = 256;

    private readonly Vec3 _center;
    private readonly double _startRadius;
    private readonly double _startRadians;
    private readonly double _sense;
    private readonly double _wideningPerRadian;
    private readonly double _climbPerRadian;
    private readonly double _radiansPerKnot;

    /// <summary>When each evenly spaced angle is reached. Time has no closed-form inverse, so the angle is interpolated.</summary>
    private readonly double[] _knotTimes;

    /// <param name="climb">The height gained over all turns.</param>
    /// <param name="speed">Metres per second along the curve; negative is clockwise seen from above.</param>
    public SpiralTrajectory(Vec3 center, double radius, double endRadius, double climb, double turns, double speed, double startAzimuth)
    {
        double radians = Math.Tau * turns;
        _center = center;
        _startRadius = radius;
        _startRadians = double.DegreesToRadians(startAzimuth);
        _sense = Math.Sign(speed);
        _wideningPerRadian = (endRadius - radius) / radians;
        _climbPerRadian = climb / radians;
        TopSpeed = Math.Abs(speed);

        _knotTimes = new double[(int)Math.Clamp(KnotsPerTurn * turns, 64, 1 << 14) + 1];
        _radiansPerKnot = radians / (_knotTimes.Length - 1);
        for (int knot = 1; knot < _knotTimes.Length; knot++)
        {
            double simpson = SecondsPerKnot(knot - 1) + (4 * SecondsPerKnot(knot - 0.5)) + SecondsPerKnot(knot);
            _knotTimes[knot] = _knotTimes[knot - 1] + (simpson / 6);
        }
    }

    public override double TopSpeed { get; }

    public override double SeenAllBy => _knotTimes[^1];

    internal override string? Defect => _radiansPerKnot > 0 ? base.Defect : "a spiral needs over 0 turns; for clockwise, negate the speed.";

    public override MotionState At(double time)
    {
        double held = Math.Clamp(time, 0, SeenAllBy);
        int knot = Knots.IntervalOf(_knotTimes, held);
        double interval = _knotTimes[knot + 1] - _knotTimes[knot];
        var knots = Cubic.Monotone(knot, knot + 1, interval / SecondsPerKnot(knot), interval / SecondsPerKnot(knot + 1));
        double turned = knots.At((held - _knotTimes[knot]) / interval) * _radiansPerKnot;

        double radius = _startRadius + (_wideningPerRadian * turned);
        (double sine, double cosine) = Math.SinCos(_startRadians + (_sense * turned));
        var outward = new Vec3(cosine, sine, 0);
        Vec3 tangent = (outward * _wideningPerRadian) + (new Vec3(-sine, cosine, 0) * (_sense * radius)) + new Vec3(0, 0, _climbPerRadian);
        return new MotionState(
            _center + (outward * radius) + new Vec3(0, 0, _climbPerRadian * turned),
            time == held ? tangent.Unit() * TopSpeed : Vec3.Zero);
    }

    private double SecondsPerKnot(double knot) =>
        new Vec3(_startRadius + (_wideningPerRadian * knot * _radiansPerKnot), _wideningPerRadian, _climbPerRadian).Length
        * _radiansPerKnot / TopSpeed;
}
