using CsCheck;
using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Tests.Arrays;

public class SpeakerTests
{
    [Theory]
    [InlineData("stereo", 12, 0, 1)]
    [InlineData("5.1", 22, 0, 2)]
    [InlineData("5.1", 165, 4, 5)]
    [InlineData("7.1", -100, 7, 5)]
    [InlineData("7.1.4", 50, 0, 6)]
    public void Between_two_loudspeakers_the_gains_follow_the_tangent_law(string name, double azimuth, int first, int second)
    {
        SpeakerLayout layout = SpeakerLayout.BuiltIn[name];
        float[][] heard = Hear.All($$"""
            air: {absorption: false}
            duration: 0.05
            listener: {orientation: {yaw: 70, roll: 30} }
            sources: [{signal: impulse, position: {azimuth: {{azimuth}}, distance: 1} }]
            output: {speakers: "{{name}}"}
            """);
        double[] gains = Array.ConvertAll(heard, channel => Measure.Response(channel, 1000).Magnitude);
        Vec3 panned = (layout.Directions[first]!.Value * gains[first]) + (layout.Directions[second]!.Value * gains[second]);

        Assert.Equal(azimuth, panned.Azimuth, 0.05);
        Assert.Equal(1, (gains[first] * gains[first]) + (gains[second] * gains[second]), 0.002);
        Assert.Equal(1, gains.Sum(gain => gain * gain), 0.002);
    }

    [Fact]
    public void Any_layout_has_constant_power_no_jumps_and_each_loudspeaker_alone_in_its_own_direction() =>
        Gen.Select(Gen.Int[1, 20], Property.Between(40, 360), Gen.Int[0, 2], Gen.Int).Holds(40, sample =>
        {
            (int count, double arc, int rings, int seed) = sample;
            var random = new Random(seed);
            Vec3?[] directions = [.. Enumerable.Range(0, count)
                .Select(i => Vec3.Toward(arc * (i + (0.5 * random.NextDouble())) / count, 35 * random.Next(rings + 1)))];
            var panner = new SpeakerPanner(new SpeakerLayout(directions));
            double[] Gains(Vec3 direction)
            {
                var gains = new double[count];
                panner.Pan(direction, gains);
                return gains;
            }

            Assert.All(directions.Index(), speaker => Assert.Equal(1, Gains(speaker.Item!.Value)[speaker.Index], 1e-3));
            Assert.All(Sphere.Lattice(500), direction =>
            {
                Assert.Equal(1, Gains(direction).Sum(gain => gain * gain), 1e-9);
                Measure.Under(0.05, Gains(direction).Zip(Gains(direction + new Vec3(1e-5, 1e-5, 1e-5)), (a, b) => Math.Abs(a - b)).Max());
            });
        });

    [Theory]
    [InlineData("stereo")]
    [InlineData("5.1")]
    [InlineData("7.1.4")]
    public void The_reverberation_has_the_power_that_an_omnidirectional_microphone_hears_and_none_in_the_LFE(string name)
    {
        const string Hall = "room: {shoebox: [12, 9, 5], reverb: {rt60: 1.5}}\nsources: [{signal: impulse, position: [2, 3, 1]}]\n";
        float[][] heard = Hear.All(Hall + $"output: {{speakers: '{name}'}}");
        double[] energies = Array.ConvertAll(heard, channel => Measure.Energy(channel.Seconds(0.1, 1)));

        Assert.Equal(0, Measure.Db(energies.Sum() / Measure.Energy(Hear.Mono(Hall + "output: {layout: omni}").Seconds(0.1, 1))), 0.5);
        Assert.Equal(Measure.Db(energies[0]), Measure.Db(energies[1]), 1.0);
        Assert.Equal(name == "stereo" ? [] : [3], heard.Index().Where(channel => channel.Item.All(x => x == 0)).Select(each => each.Index));
    }
}
