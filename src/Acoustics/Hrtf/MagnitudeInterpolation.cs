using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Hrtf;

/// <summary>
/// Responses that differ in phase partly cancel when summed, even once aligned. This fills a set in every 5° with sums
/// that a minimum-phase filter has brought back to the mean magnitude, which leaves the hot loop only short steps to blend.
/// </summary>
internal static class MagnitudeInterpolation
{
    private const double StepDegrees = 5;

    /// <summary>A sum that cancels by more than this is not lifted all the way, as the filter would ring.</summary>
    private const double MaxBoost = 4;

    public static HrirPair[] FillIn(HrirPair[] pairs, SphereTriangulation triangulation, int sampleRate)
    {
        int taps = pairs[0].Left.Taps.Length;
        var designer = new FilterDesigner(3 * taps, sampleRate);
        double[][][] magnitudes = Array.ConvertAll(pairs, pair => new[]
        {
            designer.Gains(pair.Left.Taps), designer.Gains(pair.Right.Taps),
        });

        HrirPair Between(Vec3 direction, Blend blend)
        {
            HrirPair sum =
                AlignedHrirs.Mean(direction, [pairs[blend.A], pairs[blend.B], pairs[blend.C]], [blend.GainA, blend.GainB, blend.GainC]);
            Hrir Corrected(int ear)
            {
                (double[] a, double[] b, double[] c) = (magnitudes[blend.A][ear], magnitudes[blend.B][ear], magnitudes[blend.C][ear]);
                Complex[] response = designer.Response(sum[ear].Taps).ToArray();
                Complex[] boost = designer.MinimumPhase(response.Select((value, bin) =>
                    Math.Min(((blend.GainA * a[bin]) + (blend.GainB * b[bin]) + (blend.GainC * c[bin])) / (value.Magnitude + 1e-12),
                        MaxBoost)));
                return sum[ear] with { Taps = designer.CausalTaps([.. response.Zip(boost, Complex.Multiply)], taps) };
            }

            return new HrirPair(direction, Corrected(0), Corrected(1));
        }

        double tooClose = double.CosPi(StepDegrees / 2 / 180);
        return
        [
            .. from direction in Sphere.Rings(StepDegrees)
               let blend = triangulation.Locate(direction)
               where new[] { blend.A, blend.B, blend.C }.All(corner => pairs[corner].Direction.Dot(direction) < tooClose)
               select Between(direction, blend),
        ];
    }
}
