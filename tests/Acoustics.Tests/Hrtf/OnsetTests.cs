using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Acoustics.Tests.Hrtf;

public class OnsetTests
{
    /// <summary>Every response is one pulse, after a precursor that is a little over or under 20 dB down.</summary>
    [Fact]
    public void Ringing_before_the_pulse_does_not_put_neighbours_out_of_step()
    {
        var random = new Random(1);
        Hrir Ear()
        {
            var taps = new float[128];
            (taps[30], taps[42]) = (0.09f + (0.02f * random.NextSingle()), 1);
            return new Hrir(taps);
        }

        var set = new HrirSet(48000, [.. Sphere.Lattice(600).Select(direction => new HrirPair(direction, Ear(), Ear()))]);

        HrirSet between = HrirComparison.Interpolate(set, Sphere.Lattice(77));

        // Two copies of the pulse 12 samples apart would cancel at 2 kHz, and add at 4 kHz.
        Assert.All(between.Pairs, pair => Assert.Equal(
            Measure.Db(Math.Pow(0.9 / 1.1, 2)), Measure.GainDb(pair.Left.Taps, 2000) - Measure.GainDb(pair.Left.Taps, 4000), 0.3));
    }
}
