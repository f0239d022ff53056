using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Tests.Tracing;

namespace RenderFarm.Acoustics.Tests.Reverb;

/// <summary>What a tail is made of, whatever its level.</summary>
public class FineStructureTests
{
    private const string Room = "room: {shoebox: [9, 7, 4], materials: 0.12}\n";

    [Theory]
    [InlineData("fdn")]
    [InlineData("schroeder")]
    public void Each_source_and_each_listener_has_a_tail_of_its_own(string type)
    {
        float[] Tail(Vec3 source, Vec3 listener) => Measure.Band(
            Hear.Mono(Hear.Bare + TracedRoomTests.Clap(source, listener) + $"room: {{shoebox: [9, 7, 4], reverb: {{type: {type}}}}}")
                .Seconds(0.25, 0.9), 2000, 3);
        float[] first = Tail(new(2, 2, 1.5), new(6, 4, 1.6));

        Assert.Equal(0, Correlation(first, Tail(new(2.2, 5.8, 1.5), new(6, 4, 1.6))), 0.2);
        Assert.Equal(0, Correlation(first, Tail(new(2, 2, 1.5), new(4, 6, 1.6))), 0.2);
        Measure.Over(0.95, Correlation(first, Tail(new(2, 2, 1.501), new(6, 4, 1.6))));
    }

    [Fact]
    public void A_pair_in_opposite_phase_keeps_its_reverberation()
    {
        double LateDb(float sign) => Measure.BandDb(
            Hear.Mono(
                Hear.Bare + Room + """
                    listener: {position: [7, 3.5, 1.5]}
                    sources: [{audio: left, position: [2, 2.5, 1.5]}, {audio: right, position: [2, 4.5, 1.5]}]
                    """,
                new MemoryFiles().With("left", [1f]).With("right", [sign])).Seconds(0.15, 0.8), 2000, 3);

        Assert.Equal(LateDb(1), LateDb(-1), 1.0);
    }

    [Fact]
    public void A_walking_tone_s_tail_fluctuates_and_does_not_click()
    {
        float[] heard = Hear.Mono(Hear.Bare + """
            duration: 7
            room: {shoebox: [12, 9, 4], materials: 0.2, reflectionOrder: 0, reverb: {gain: 20}}
            listener: {position: [10, 6, 1.5]}
            sources: [{signal: sine, trajectory: {line: {from: [2, 2, 1.5], to: [4, 8, 1.5], speed: 0.9}}}]
            """).Seconds(1, 7);
        double[] levels = [.. heard.Chunk(2400).Select(frame => Measure.Db(Measure.Energy(frame)))];

        // A Rayleigh amplitude has 5.6 dB.
        Assert.InRange(Deviation(levels), 3.5, 7.5);
        Measure.Under(-55, Measure.SplatterDb(heard, 700, 1300));
    }

    [Fact]
    public void A_hall_s_echoes_soon_merge_and_its_tail_does_not_ring()
    {
        (Vec3 source, Vec3 listener) = (new(4, 7, 1.6), new(17, 10, 1.2));
        float[] heard = Hear.Mono(
            Hear.Bare + TracedRoomTests.Clap(source, listener) + "room: {shoebox: [25, 17, 11], materials: 0.15, scattering: 0.3}");

        // Abel and Huang's echo density: the share of samples beyond one deviation, over that of Gaussian noise.
        double arrival = (source - listener).Length / Hear.C;
        float[] window = heard.Seconds(arrival + 0.075, arrival + 0.095);
        double deviation = Math.Sqrt(Measure.Energy(window) / window.Length);
        Measure.Over(0.8, window.Count(sample => Math.Abs(sample) > deviation) / (0.3173 * window.Length));

        double nepersPerSample = 6.91 / Measure.T30(heard) / Hear.Rate;
        float[] level = [.. heard.Seconds(0.3, 1.3).Select((sample, n) => sample * (float)Math.Exp(nepersPerSample * n))];
        Assert.InRange(Deviation([.. Enumerable.Range(0, 600).Select(i => Measure.GainDb(level, 600 + (3 * i)))]), 5, 6.5);
    }

    [Fact]
    public void Reflections_have_no_DC_and_the_direct_sound_keeps_its()
    {
        float[] Heard(int order) => Hear.Mono(Hear.Bare + TracedRoomTests.Clap(new(1, 1, 1), new(3, 1, 1))
            + $"duration: 1.2\nroom: {{shoebox: [5, 4, 3], materials: 0.1, reflectionOrder: {order}, reverb: {{type: none}}}}");

        Assert.Equal(0.5, Heard(0).Sum(), 0.002);
        Assert.Equal(0.5, Heard(12).Sum(), 0.01);
    }

    [Theory]
    [InlineData(8000, 3)]
    [InlineData(44100, 3)]
    [InlineData(48000, 1)]
    public void Taking_off_DC_leaves_20_Hz_and_above_within_one_percent(int rate, int order)
    {
        var blocker = new Acoustics.Propagation.ReflectionDc(rate, hasTail: false).For(order)!;
        (float[] impulse, float[] response) = (new float[(2 * blocker.History) + 1], new float[blocker.History + 1]);
        impulse[blocker.History] = 1;
        blocker.Apply(impulse, response);

        Assert.Equal(0, response.Sum(sample => (double)sample), 1e-5);
        Assert.All(
            Enumerable.Range(20, 60), frequency => Measure.Under(0.011, (Measure.Response(response, frequency, rate) - 1).Magnitude));
    }

    private static double Correlation(float[] a, float[] b) =>
        a.Zip(b, (x, y) => (double)x * y).Sum() / Math.Sqrt(Measure.Energy(a) * Measure.Energy(b));

    private static double Deviation(double[] values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }
}
