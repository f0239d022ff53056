using CsCheck;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Reverb;

public class TailTests
{
    private const string Places = "listener: {position: [7.4, 4.9, 1.6]}\nsources: [{signal: impulse, position: [2.5, 2.6, 1.4]}]\n";
    private const double Volume = 12 * 9 * 4, Area = 2 * ((12 * 9) + (12 * 4) + (9 * 4));

    [Fact]
    public void The_time_follows_Sabine_or_Eyring_with_the_air_s_share()
    {
        double Rt60(string formula, double frequency) => new MemoryFiles()
            .Read(Places + $"room: {{shoebox: [12, 9, 4], materials: 0.3, reverb: {{rt60: {formula}}}}}").Room!.Tail!.Rt60.At(frequency);
        double air = 4 * Volume * new Air().LossPerMetre(8000) / 4.343;

        Assert.Equal(0.161 * Volume / ((0.3 * Area) + air), Rt60("sabine", 8000), 0.001);
        Assert.Equal(0.161 * Volume / ((-Math.Log(0.7) * Area) + air), Rt60("eyring", 8000), 0.001);
    }

    [Fact]
    public void A_time_without_materials_sets_the_walls()
    {
        Room room = new MemoryFiles().Read(Hear.Bare + Places + "room: {shoebox: [12, 9, 4], reverb: {rt60: 0.8}}").Room!;

        Assert.All(room.Absorption, wall => Assert.Equal(1 - Math.Exp(-0.161 * Volume / Area / 0.8), wall.At(1000), 0.001));
    }

    [Theory]
    [InlineData(48000, "fdn")]
    [InlineData(22050, "fdn")]
    [InlineData(48000, "schroeder")]
    public void Each_band_decays_in_its_own_time(int rate, string type)
    {
        double[] times = [2.4, 2.0, 1.6, 1.5, 1.2, 0.9, 0.7, 0.5];
        float[] heard = Hear.Mono(
            Hear.Bare + Places
                + $"sampleRate: {rate}\nroom: {{shoebox: [12, 9, 4], reverb: {{type: {type}, rt60: [{string.Join(", ", times)}]}}}}");

        for (int band = 1; band < 7; band++)
        {
            float[] octave = Measure.Band(heard, BandCurve.OctaveBands[band], 0.5, rate)[(rate / 10)..];
            Assert.Equal(1, Measure.T30(octave, rate) / times[band], 0.08);
        }
    }

    [Fact]
    public void In_ordinary_rooms_the_decay_and_the_level_follow_the_diffuse_field() =>
        Gen.Select(Property.Between(2.5, 8), Property.Between(1, 3).Array[2], Property.Between(0.05, 0.25), Gen.Int[0, 10])
            .Holds(30, room =>
        {
            (double height, double[] ratios, double absorption, int order) = room;
            (double x, double y) = (height * ratios[0], height * ratios[1]);
            float[] heard = Hear.Mono(Hear.Bare + $$"""
                room: {shoebox: [{{x}}, {{y}}, {{height}}], materials: {{absorption}}, reflectionOrder: {{order}}, reverb: {rt60: eyring} }
                sources: [{signal: impulse, position: [{{0.21 * x}}, {{0.73 * y}}, 1.3]}]
                """);
            double volume = x * y * height;
            double rt60 = 0.161 * volume / (-2 * ((x * y) + (x * height) + (y * height)) * Math.Log(1 - absorption));

            foreach (double band in new[] { 250, 500, 1000, 2000, 4000, 8000 })
            {
                Assert.Equal(1, Measure.T30(Measure.Band(heard, band, 1)) / rt60, 0.1);
            }

            double rate = 13.82 / rt60;
            for (double start = 0.08; start < rt60 / 2; start += 0.04)
            {
                double expected = 4 * Math.PI * Hear.C / volume / rate * (Math.Exp(-rate * start) - Math.Exp(-rate * (start + 0.04)));
                Assert.Equal(Measure.Db(expected), Measure.BandDb(heard.Seconds(start, start + 0.04), 4000, 3), 1.5);
            }
        });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(10)]
    public void Reflections_and_tail_together_follow_the_diffuse_curve_at_any_order(int order)
    {
        float[] heard = Hear.Mono(
            Hear.Bare + Places + $"room: {{shoebox: [12, 9, 4], materials: 0.12, reflectionOrder: {order}, reverb: {{rt60: eyring}}}}");
        double rate = 13.82 / (0.161 * Volume / (-Area * Math.Log(0.88)));

        for (double start = 0.035; start < 0.6; start += 0.04)
        {
            double expected = 4 * Math.PI * Hear.C / Volume / rate * (Math.Exp(-rate * start) - Math.Exp(-rate * (start + 0.04)));
            Assert.Equal(Measure.Db(expected), Measure.BandDb(heard.Seconds(start, start + 0.04), 4000, 3), 1.5);
        }
    }

    [Theory]
    [InlineData("shoebox: [12, 9, 4]", "fdn")]
    [InlineData("shoebox: [12, 9, 4]", "schroeder")]
    [InlineData("floorPlan: [[0, 0], [12, 0], [11, 6], [5, 7], [4, 11], [0, 10]], height: 4", "fdn")]
    public void Decay_and_energy_stay_put_as_the_order_changes(string shape, string type)
    {
        (double T30, double Level)[] figures = [.. new[] { 1, 3, 6 }.Select(order =>
        {
            float[] heard =
                Hear.Mono(Hear.Bare + Places + $"room: {{{shape}, reflectionOrder: {order}, reverb: {{rt60: 1.1, type: {type}}}}}");
            return (Measure.T30(Measure.Band(heard, 2000, 3)), Measure.BandDb(heard, 2000, 3));
        })];

        Assert.All(figures, figure => Assert.Equal(1.1, figure.T30, 0.04));
        Measure.Under(1, figures.Max(figure => figure.Level) - figures.Min(figure => figure.Level));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_time_beyond_Sabine_s_reach_is_still_given(int order)
    {
        float[] heard = Hear.Mono($$"""
            output: {layout: omni}
            room: {shoebox: [4, 7, 2.8], reflectionOrder: {{order}}, reverb: {rt60: 0.1} }
            sources: [{signal: impulse, position: [1.1, 5.4, 1.3]}]
            """);

        Assert.Equal(0.1, Measure.T30(Measure.Band(heard, 2000, 3)), 0.015);
    }

    [Fact]
    public void The_tail_of_a_far_source_waits_for_its_direct_sound_and_keeps_its_level()
    {
        float[] From(double x) => Hear.Mono(Hear.Bare + $$"""
            duration: 1
            room: {shoebox: [50, 3, 3], materials: 0.05, reflectionOrder: 0, reverb: {rt60: eyring, gain: -6} }
            listener: {position: [2, 1.2, 1.6]}
            sources: [{signal: {type: impulse}, position: [{{x}}, 1.7, 1.5]}]
            """);
        (float[] near, float[] far) = (From(4), From(47));

        Measure.Under(-100, Measure.Db(Measure.Energy(far.Seconds(0, 0.13))));
        Assert.Equal(Measure.BandDb(near.Seconds(0.3, 0.9), 2000, 4), Measure.BandDb(far.Seconds(0.3, 0.9), 2000, 4), 0.5);
    }

    [Fact]
    public void The_ears_agree_in_the_bass_and_differ_in_the_treble_and_the_tail_is_dense()
    {
        float[][] ears = Hear.All(Places + "duration: 1.5\nroom: {shoebox: [12, 9, 4], reverb: {rt60: 6}}");
        double Coherence(double frequency)
        {
            float[][] band = Array.ConvertAll(ears, ear => Measure.Band(ear.Seconds(0.2, 1.5), frequency, 1));
            return band[0].Zip(band[1], (l, r) => (double)l * r).Sum() / Math.Sqrt(Measure.Energy(band[0]) * Measure.Energy(band[1]));
        }

        Measure.Over(0.9, Coherence(80));
        Assert.Equal(0, Coherence(2000), 0.12);
        Assert.Equal(0, Coherence(8000), 0.12);

        // Gaussian noise has a kurtosis of 3; sparse echoes have far more.
        float[] early = ears[0].Seconds(0.12, 0.2);
        Assert.InRange(early.Average(x => Math.Pow(x, 4)) / Math.Pow(Measure.Energy(early) / early.Length, 2), 2.6, 3.6);
    }

    [Fact]
    public void Any_band_times_decay_and_end_in_true_silence()
    {
        Property.LogBetween(0.02, 0.5).Array[8].Holds(8, bands =>
        {
            string times = string.Join(", ", bands);
            float[] heard = Hear.Mono(Hear.Bare + Places + $"duration: 3.5\nroom: {{shoebox: [12, 9, 4], reverb: {{rt60: [{times}]}}}}");

            Measure.Under(-55, Measure.Db(Measure.Energy(heard.Seconds(0.6, 3.5)) / Measure.Energy(heard)));
            Assert.Equal(0, Measure.Energy(heard.Seconds(3.3, 3.5)));
        });
    }
}
