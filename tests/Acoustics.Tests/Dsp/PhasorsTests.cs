using System.Numerics;
using CsCheck;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Tests.Dsp;

public class PhasorsTests
{
    /// <summary>A day on a small, fast circle is millions of radians.</summary>
    [Fact]
    public void A_vector_s_sines_and_cosines_are_those_of_the_framework() =>
        Gen.Select(Property.LogBetween(1e-3, 1e7), Gen.OneOf(-1, 1)).Holds(2000, drawn =>
        {
            Vector<double> radians = Vector.CreateSequence(drawn.Item1 * drawn.Item2, 0.7);
            (Vector<double> sine, Vector<double> cosine) = Phasors.SinCos(radians);

            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                double tolerance = 1e-13 + (2e-16 * Math.Abs(radians[lane]));
                Assert.Equal(Math.Sin(radians[lane]), sine[lane], tolerance);
                Assert.Equal(Math.Cos(radians[lane]), cosine[lane], tolerance);
            }
        });
}
