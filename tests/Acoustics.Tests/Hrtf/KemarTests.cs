using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Heads;

namespace RenderFarm.Acoustics.Tests.Hrtf;

public class KemarTests
{
    private static readonly double[] ThirdOctaves = [.. Enumerable.Range(-3, 14).Select(i => 1000 * Math.Pow(2, i / 3.0))];

    [Theory]
    [InlineData(48000)]
    [InlineData(44100)]
    [InlineData(96000)]
    public void Unequalised_each_measurement_comes_out_at_its_own_direction(int rate)
    {
        var random = new Random(rate);
        var differences = new List<double>();
        foreach (HrirPair pair in random.GetItems([.. HrirSets.Kemar.Pairs], 8))
        {
            float[][] ears = Response(pair.Direction, $"sampleRate: {rate}", "equalize: none");
            differences.AddRange(from ear in new[] { 0, 1 }
                                 from f in ThirdOctaves
                                 select Measure.BandDb(ears[ear], f, 0.33, rate) - Measure.BandDb(pair[ear].Taps, f, 0.33, 44100));
            Assert.Equal(
                Measure.ItdMicroseconds(pair.Left.Taps, pair.Right.Taps, 44100), Measure.ItdMicroseconds(ears[0], ears[1], rate), 20.0);
        }

        double gain = differences.Average();
        Measure.Under(0.8, Math.Sqrt(differences.Average(difference => Math.Pow(difference - gain, 2))));
    }

    [Fact]
    public void Equalised_the_mean_over_the_measured_directions_is_flat_from_the_bass_up()
    {
        IReadOnlyList<HrirPair> pairs = HrirSets.Kemar.Prepare(new(48000, Equalize: true)).Pairs;

        // KEMAR's directions are spread evenly enough for a plain mean.
        foreach (double frequency in ThirdOctaves.Concat([40, 100, 200]))
        {
            double power = pairs.Take(710).Average(pair => Math.Pow(Measure.Response(pair.Left.Taps, frequency).Magnitude, 2));
            Assert.Equal(0, Measure.Db(power), 1.3);
        }
    }

    [Fact]
    public void A_source_on_the_left_is_earlier_and_louder_there_and_the_ears_straddle_r_over_c()
    {
        float[][] ears = Response(Vec3.Toward(90, 0));
        double Onset(float[] ear) => Array.FindIndex(ear, x => Math.Abs(x) > 0.15 * ear.Max(Math.Abs)) / 48.0;

        Assert.InRange(Measure.ItdMicroseconds(ears[0], ears[1]), 620, 780);
        Measure.Over(10, Measure.Db(Measure.Energy(ears[0]) / Measure.Energy(ears[1])));
        Assert.Equal(3000 / Hear.C, (Onset(ears[0]) + Onset(ears[1])) / 2, 0.1);
    }

    [Fact]
    public void Between_measurements_the_treble_does_not_sag()
    {
        for (double azimuth = 0; azimuth < 180; azimuth += 30)
        {
            double Treble(double offset) => Measure.BandDb(Response(Vec3.Toward(azimuth + offset, 0))[0], 8000, 2);
            Assert.Equal((Treble(0) + Treble(5)) / 2, Treble(2.5), 0.3);
        }
    }

    [Fact]
    public void Gains_enclose_the_direction_and_sum_to_one_everywhere()
    {
        AlignedHrirs set = HrirSets.Kemar.Prepare(new(48000, Equalize: true));
        foreach (Vec3 direction in Sphere.Lattice(20_000).Concat(set.Pairs.Select(pair => pair.Direction)))
        {
            Blend b = set.Locate(direction);
            Vec3 sum = (set.Pairs[b.A].Direction * b.GainA) + (set.Pairs[b.B].Direction * b.GainB) + (set.Pairs[b.C].Direction * b.GainC);

            Measure.Over(-1e-9, Math.Min(b.GainA, Math.Min(b.GainB, b.GainC)));
            Assert.Equal(1, b.GainA + b.GainB + b.GainC, 1e-6);
            Measure.Under(1e-5, (sum.Unit() - direction).Length);
            Measure.Over(0.97, sum.Length);
        }
    }

    [Theory]
    [InlineData("circle: {center: [0, 0, 0.3], radius: 2, speed: 12.6}", -70)]
    [InlineData("circle: {center: [0, 0, -4], radius: 2, speed: 12.6}", -70)]
    [InlineData("circle: {center: [0, 0, 0], radius: 3, speed: 100}", -50)]
    [InlineData("line: {from: [-2, -4, -1], to: [2, 4, -1], speed: 5}", -70)]
    public void A_moving_tone_has_no_clicks(string trajectory, double maxSplatterDb)
    {
        float[][] ears = Hear.All($$"""
            duration: 1.6
            listener: {position: [0, 0, 0]}
            sources: [{signal: {type: sine, duration: 2}, trajectory: { {{trajectory}} } }]
            """);

        Assert.All(ears, ear => Measure.Under(maxSplatterDb, Measure.SplatterDb(ear.Seconds(0.2, 1.6), 400, 1600)));
    }

    private static float[][] Response(Vec3 direction, string keys = "", string hrtf = "") => Hear.All($$"""
        {{keys}}
        air: {absorption: false}
        listener: {position: [0, 0, 0], hrtf: { {{hrtf}} } }
        sources: [{signal: impulse, position: [{{3 * direction.X}}, {{3 * direction.Y}}, {{3 * direction.Z}}]}]
        """);
}
