using System.Numerics;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Tests.Dsp;

public class CovarianceMixerTests
{
    [Fact]
    public void A_line_of_microphones_gets_the_coherence_of_a_diffuse_field()
    {
        double[] places = [0, 0.03, 0.1, 0.25];
        double Coherence(int i, int j, double frequency) =>
            MathNet.Numerics.Trig.Sinc(2 * frequency * Math.Abs(places[i] - places[j]) / Hear.C);
        var designer = new FilterDesigner(2048, Hear.Rate);

        float[][][] filters = CovarianceMixer.Filters(4, (bin, i, j) => Coherence(i, j, designer.Frequencies[bin]), designer, 511);

        foreach (double frequency in new[] { 300, 700, 1500, 4000, 11000 })
        {
            Complex[][] gains = [.. filters.Select(row => row.Select(taps => Measure.Response(taps, frequency)).ToArray())];
            for (int i = 0; i < 16; i++)
            {
                Complex cross = gains[i / 4].Zip(gains[i % 4], (a, b) => a * Complex.Conjugate(b)).Aggregate(Complex.Add);
                Measure.Under(0.03, (cross - Coherence(i / 4, i % 4, frequency)).Magnitude);
            }
        }
    }
}
