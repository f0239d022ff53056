using CsCheck;
using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Tests.Dsp;

public class DcBlockerTests
{
    /// <summary>The lengths lie on both sides of the runs in which the blocker works, and are seldom whole vectors.</summary>
    [Fact]
    public void It_takes_off_three_running_means_in_turn() =>
        Gen.Select(Gen.Int[1, 700], Gen.Int[1, 300], Gen.Int[0, 1200], Gen.Int).Holds(60, drawn =>
        {
            (int span, int edge, int length, int seed) = drawn;
            var blocker = new DcBlocker(span / 1000.0, edge / 1000.0, 1000);
            var random = new Random(seed);
            float[] input = [.. Enumerable.Range(0, blocker.History + length).Select(_ => random.NextSingle())];
            double[] mean = RunningMean(RunningMean(RunningMean([.. input], span), edge), edge);
            var output = new float[length];

            blocker.Apply(input, output);

            Assert.All(output, (sample, i) => Assert.Equal(input[blocker.History + i] - mean[blocker.History + i], sample, 1e-6));
        });

    private static double[] RunningMean(double[] samples, int span) =>
        [.. samples.Select((_, i) => samples[Math.Max(i + 1 - span, 0)..(i + 1)].Sum() / span)];
}
