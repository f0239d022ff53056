using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Moves a set's sources in from where they were measured. Each ear takes the response of the loudspeaker that lay on its
/// own line to the source, and a rigid sphere gives the change in level, colour and delay from there to here. At the
/// set's radius all of that vanishes, so nothing steps as a source comes close.
/// </summary>
internal sealed unsafe class NearField<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Beyond this, in metres, distance makes under a decibel of difference to either ear.</summary>
    private const double FarField = 1.5;

    /// <summary>In head radii. On the sphere itself, the pressure beside a point source is infinite.</summary>
    private const double Closest = 1.25;

    private const int AngleSteps = 60;
    private const int RangeSteps = 32;

    private readonly double _headRadius;
    private readonly double _samplesPerRadius;

    /// <summary>In head radii.</summary>
    private readonly double _reference;

    private readonly FilterTable<T> _table;

    public NearField(double? setRadius, double headRadius, double speedOfSound, FrameFft<T> fft, int taps, int sampleRate)
    {
        _headRadius = headRadius;
        _samplesPerRadius = headRadius / speedOfSound * sampleRate;
        _reference = Math.Max(Math.Min(setRadius ?? FarField, FarField) / headRadius, 2 * Closest);
        var designer = new FilterDesigner(4 * taps, sampleRate);
        _table = new FilterTable<T>(fft, entry =>
        {
            double distance = 1 / double.Lerp(1 / _reference, 1 / Closest, Math.Min((double)(entry / (AngleSteps + 2)) / RangeSteps, 1));
            Vec3 direction = Vec3.Toward(90 - (180.0 * (entry % (AngleSteps + 2)) / AngleSteps), 0);
            double seen = Loudspeaker(direction, distance, 1).Y;

            // In octaves: the ripple behind a perfect sphere is not something that a head has.
            double Power(double at, double cosine, double centre) =>
                new[] { 0.8, 1, 1.25 }.Sum(
                    f => Math.Pow(RigidSphere.Gain(at, cosine, Math.Tau * f * centre * headRadius / speedOfSound), 2));
            var gain =
                BandCurve.Sample(BandCurve.OctaveBands, f => Math.Sqrt(Power(distance, direction.Y, f) / Power(_reference, seen, f)));
            return designer.CausalTaps(designer.MinimumPhase(designer.Frequencies.Select(gain.At)), taps);
        });
    }

    /// <summary>The distance in metres within which there is anything to correct.</summary>
    public double Reach => _reference * _headRadius;

    /// <summary>The most by which a delay changes, in samples.</summary>
    public double DelayReach => 2 * _samplesPerRadius;

    /// <summary>The direction to look the response up in, and the samples to add to its delay.</summary>
    /// <param name="side">1 for the left ear, -1 for the right.</param>
    public (Vec3 Direction, double Delay) Parallax(Vec3 direction, double metres, int side)
    {
        double distance = Math.Max(metres / _headRadius, Closest);
        Vec3 loudspeaker = Loudspeaker(direction, distance, side);
        double radii = RigidSphere.ExtraPath(distance, side * direction.Y) - RigidSphere.ExtraPath(_reference, side * loudspeaker.Y);
        return (loudspeaker, radii * _samplesPerRadius);
    }

    public void Apply(Vec3 direction, double metres, int side, float* spectrum, float* result)
    {
        double angle = AngleSteps * double.AcosPi(Math.Clamp(side * direction.Y, -1, 1));
        double nearness = ((1 / Math.Max(metres / _headRadius, Closest)) - (1 / _reference)) / ((1 / Closest) - (1 / _reference));
        _table.Apply(Blend.InGrid(angle, RangeSteps * Math.Max(nearness, 0), AngleSteps + 2), spectrum, result);
    }

    /// <summary>Where the line from an ear through the source meets the sphere of the measurement.</summary>
    private Vec3 Loudspeaker(Vec3 direction, double distance, int side)
    {
        var ear = new Vec3(0, side, 0);
        Vec3 ray = ((direction * distance) - ear).Unit();
        double along = ray.Dot(ear);
        return (ear + (ray * (Math.Sqrt((along * along) + (_reference * _reference) - 1) - along))) / _reference;
    }
}
