using System.Numerics;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Tests.Dsp;

public class PhasorsTests
{
    [Fact]
    public void A_phasor_is_within_its_bound_of_the_exponential() => Property.Between(-100, 100).Holds(5000, drawn =>
    {
        float turns = (float)drawn;
        ComplexLanes<Lanes128> phasor = Phasors.Of(Lanes128.All(turns));

        Measure.Under(5e-5, (new Complex(phasor.Re[0], phasor.Im[0]) - Complex.FromPolarCoordinates(1, Math.Tau * turns)).Magnitude);
    });
}
