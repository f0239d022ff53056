using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Radiation;

/// <summary>How a source's pressure depends on direction, against that straight ahead of it.</summary>
public abstract class Directivity
{
    private readonly Lazy<BandCurve> _diffuseGain;
    private Vec3[]? _powerCentroids;

    private protected Directivity() => _diffuseGain = new(() =>
    {
        Vec3[] directions = [.. Sphere.Lattice(600)];
        return BandCurve.Sample(ThirdOctaves, f => Math.Sqrt(directions.Average(direction => Math.Pow(Gain(direction, f), 2))));
    });

    public static Directivity Omni { get; } = new FirstOrderPattern(1);

    public static IReadOnlyDictionary<string, Directivity> BuiltIn { get; } = new OrderedDictionary<string, Directivity>
    {
        ["omni"] = Omni,
        ["subcardioid"] = new FirstOrderPattern(0.75),
        ["cardioid"] = new FirstOrderPattern(0.5),
        ["hypercardioid"] = new FirstOrderPattern(0.25),
        ["figure8"] = new FirstOrderPattern(0),
        ["voice"] = new VoicePattern(),
    };

    /// <summary>The frequencies at which a pattern is resolved: 62.5 Hz to 20 kHz.</summary>
    public static IReadOnlyList<double> ThirdOctaves { get; } = [.. Enumerable.Range(-12, 26).Select(i => 1000 * double.Exp2(i / 3.0))];

    /// <summary>The root of the power radiated in all, against an omnidirectional source's. This is what feeds the tail.</summary>
    internal BandCurve DiffuseGain => _diffuseGain.Value;

    /// <summary>For each octave, the mean of the directions in which the power leaves: zero for an even pattern.</summary>
    internal Vec3[] PowerCentroids => _powerCentroids ??= [.. BandCurve.OctaveBands.Select(PowerCentroid)];

    /// <param name="direction">A unit vector in the source's own coordinates.</param>
    public abstract double Gain(Vec3 direction, double frequency);

    private Vec3 PowerCentroid(double frequency)
    {
        (Vec3 moment, double total) = (Vec3.Zero, 1e-30);
        foreach (Vec3 direction in Sphere.Lattice(600))
        {
            double power = Math.Pow(Gain(direction, frequency), 2);
            (moment, total) = (moment + (direction * power), total + power);
        }

        return moment / total;
    }
}

/// <summary>k + (1 - k) cos(angle) at every frequency. A rear lobe has the opposite sign.</summary>
internal sealed class FirstOrderPattern(double k) : Directivity
{
    /// <summary>The share of the gain ahead that is the same in all directions.</summary>
    public double OmniShare => k;

    public override double Gain(Vec3 direction, double frequency) => k + ((1 - k) * direction.X);
}

/// <summary>A smooth model of a talker, not a measurement: nearly even in the bass, and a narrowing beam above 1 kHz.</summary>
internal sealed class VoicePattern : Directivity
{
    private static readonly BandCurve DecibelsBehind = BandCurve.FromOctaves(-2, -4, -5, -8, -13, -18, -23, -28);

    /// <summary>The loss grows as the cube of the sine of half the angle, so at the side it is a third of that behind.</summary>
    public override double Gain(Vec3 direction, double frequency) =>
        Decibels.ToAmplitude(DecibelsBehind.At(frequency) * Math.Pow(Math.Max(1 - direction.X, 0) / 2, 1.5));
}
