using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Radiation;

/// <summary>Magnitudes measured round a source, interpolated over the sphere.</summary>
public sealed class MeasuredPattern : Directivity
{
    /// <summary>Where a band is over 20 dB weaker ahead than at its strongest, it is referred to that level and not to the null.</summary>
    private const double MinReference = 0.1;

    private readonly SphereTriangulation _triangulation;
    private readonly BandCurve[] _magnitudes;
    private readonly BandCurve _reference = BandCurve.Flat(1);

    /// <param name="measured">Unit vectors in the source's coordinates, each with its magnitude on any common scale.</param>
    public MeasuredPattern(IReadOnlyList<(Vec3 Direction, BandCurve Magnitude)> measured)
    {
        measured = Sphere.WithoutRepeats(measured, point => point.Direction);
        Vec3[] directions = [.. measured.Select(point => point.Direction)], gaps = SphereGaps.Find(directions);
        _triangulation = new SphereTriangulation([.. directions, .. gaps]);
        _magnitudes =
        [
            .. measured.Select(point => point.Magnitude),
            .. gaps.Select(gap => SphereGaps.Weights(gap, directions)).Select(weights =>
                BandCurve.Sample(ThirdOctaves, f => weights.Zip(measured, (weight, point) => weight * point.Magnitude.At(f)).Sum())),
        ];
        _reference = BandCurve.Sample(ThirdOctaves, f =>
            Math.Max(Gain(Vec3.Forward, f), (MinReference * _magnitudes.Max(magnitude => magnitude.At(f))) + 1e-30));
    }

    public override double Gain(Vec3 direction, double frequency)
    {
        Blend blend = _triangulation.Locate(direction);
        double magnitude = (blend.GainA * _magnitudes[blend.A].At(frequency))
            + (blend.GainB * _magnitudes[blend.B].At(frequency))
            + (blend.GainC * _magnitudes[blend.C].At(frequency));
        return magnitude / _reference.At(frequency);
    }
}
