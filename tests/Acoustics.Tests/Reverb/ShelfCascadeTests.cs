using CsCheck;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Reverb;

namespace RenderFarm.Acoustics.Tests.Reverb;

public class ShelfCascadeTests
{
    [Fact]
    public void No_choice_of_band_times_gives_a_loop_any_frequency_without_loss()
    {
        Gen<int> rates = Gen.OneOf(8000, 22050, 48000, 192000);
        Gen.Select(Property.LogBetween(0.02, 60).Array[8], rates, Property.Between(0.003, 0.123)).Holds(400, loop =>
        {
            (double[] times, int rate, double seconds) = loop;
            var rt60 = BandCurve.FromOctaves(times);
            var cascade = new ShelfCascade(rt60, rate);
            double[] gains = cascade.Fit(seconds);

            // The analogue prototype, on an axis much finer than the fit's own, out to 0 Hz and Nyquist.
            double highest = Enumerable.Range(-500, 900).Select(i => Math.Pow(2, i / 25.0)).Max(warped => gains[0] + cascade.WarpedCorners
                .Select((corner, j) => (Ratio: Math.Pow(warped / corner, 4), Gain: Math.Pow(10, gains[j + 1] / 20)))
                .Sum(shelf => Measure.Db((1 + (shelf.Gain * shelf.Ratio)) / (1 + (shelf.Ratio / shelf.Gain)))));
            Measure.Under(-0.7 * 60 * seconds / rt60.Max, highest);
        });
    }
}
