using System.Numerics;
using CsCheck;
using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Arrays;

/// <summary>What each microphone hears along the paths.</summary>
public class MicrophoneTests
{
    private const string NoAir = "air: {absorption: false}\n";

    [Fact]
    public void Each_microphone_of_a_turning_array_has_its_own_delay_level_and_pattern_on_every_path() =>
        Gen.Select(
            Property.LogBetween(0.02, 2), Property.Between(-180, 180), Property.Between(-90, 90), Property.Between(1, 15), Gen.Int[0, 3])
        .Holds(8, sample =>
        {
            (double reach, double aim, double degreesPerSecond, double speed, int pattern) = sample;
            (string name, double k) = new[] { ("figure8", 0), ("hypercardioid", 0.25), ("cardioid", 0.5), ("omni", 1) }[pattern];
            float[][] heard = Hear.All(NoAir + $$$"""
                duration: 1
                outdoor: {ground: rigid}
                listener:
                  trajectory:
                    interpolation: linear
                    keyframes:
                      - {time: 0, position: [0, 0, 2], orientation: {yaw: 0}}
                      - {time: 1.9, position: [1.9, 0, 2], orientation: {yaw: {{{1.9 * degreesPerSecond}}} }}
                sources:
                  - signal: {type: sine, frequency: 5000}
                    trajectory: {line: {from: [-6, 5, 1], to: [60, 5, 1], speed: {{{speed}}} }}
                output:
                  microphones:
                    - {position: [0, 0, 0]}
                    - {position: [{{{reach}}}, 0, 0.3], directivity: {{{name}}}, orientation: {yaw: {{{aim}}} }}
                """);
            double Exact(double time, double sourceHeight)
            {
                Vec3 place = new Vec3(time, 0, 2.3) + (Vec3.Toward(degreesPerSecond * time, 0) * reach);
                Vec3 ray = Vec3.Zero;
                for (int step = 0; step < 12; step++)
                {
                    ray = new Vec3(-6 + (speed * (time - (ray.Length / Hear.C))), 5, sourceHeight) - place;
                }

                double gain = k + ((1 - k) * ray.Unit().Dot(Vec3.Toward(aim + (degreesPerSecond * time), 0)));
                return 0.5 * gain * Math.Sin(Math.Tau * 5000 * (time - (ray.Length / Hear.C))) / ray.Length;
            }

            IEnumerable<double> times = Enumerable.Range(Hear.Rate / 4, Hear.Rate / 2).Select(n => (double)n / Hear.Rate);
            Measure.Under(-45, Measure.ErrorDb(heard[1].Seconds(0.25, 0.75), times.Select(time => Exact(time, 1) + Exact(time, -1))));
        });

    [Fact]
    public void A_microphone_behind_a_corner_hears_what_a_listener_there_would()
    {
        const string Passage = NoAir + """
            duration: 0.3
            room: {floorPlan: [[0, 0], [10, 0], [10, 4], [4, 4], [4, 9], [0, 9]], height: 3, reflectionOrder: 2, reverb: {type: none}}
            sources: [{signal: noise, position: [9, 2, 1.5]}]

            """;
        float[][] array = Hear.All(
            Passage + "listener: {position: [2, 2, 1.4]}\noutput: {microphones: [{position: [0, 0, 0]}, {position: [0.2, 6, 0]}]}");

        Measure.Under(-90, Measure.ErrorDb(array[0], Hear.Mono(Passage + "listener: {position: [2, 2, 1.4]}\noutput: {layout: omni}")));
        Measure.Under(-90, Measure.ErrorDb(array[1], Hear.Mono(Passage + "listener: {position: [2.2, 8, 1.4]}\noutput: {layout: omni}")));
    }

    [Fact]
    public void A_sudden_turn_of_a_wide_array_can_be_rendered()
    {
        float[][] heard = Hear.All(NoAir + """
            duration: 1
            listener:
              trajectory:
                keyframes: [{time: 0.469, position: [0, 0, 0], orientation: {}}, {time: 0.47, position: [0, 0, 0], orientation: {yaw: 179}}]
            sources: [{signal: sine, position: [60, 1, 0]}]
            output: {microphones: {circle: {count: 2, radius: 20}}}
            """);

        Assert.Equal(6, Measure.Db(Measure.Energy(heard[1].Seconds(0.7, 0.9)) / Measure.Energy(heard[0].Seconds(0.7, 0.9))), 0.2);
    }

    [Fact]
    public void A_capsule_on_a_sphere_has_the_series_solution() =>
        Gen.Select(Property.LogBetween(0.02, SphereArray.MaxRadius), Property.LogBetween(2, 40), Property.Between(0, 180), Gen.Int[0, 2])
        .Holds(24, sample =>
        {
            (double radius, double radii, double angle, int rateIndex) = sample;
            (int rate, double distance) = (new[] { 48000, 16000, 44100 }[rateIndex], Math.Max(radius * radii, 0.1));
            float[][] heard = Hear.All(NoAir + $$"""
                sampleRate: {{rate}}
                duration: 0.06
                sources: [{signal: impulse, start: 0.01, position: {azimuth: {{angle}}, distance: {{distance}} } }]
                output: {microphones: {circle: {count: 2, radius: {{radius}} } }, sphere: {{radius}} }
                """);

            Assert.All(new[] { 100, 300, 1000, 2000, 4000, 5300, 8000, 14000 }.Where(frequency => frequency < rate / 3), frequency =>
            {
                var sphere = new ReferenceSphere(radius, distance, frequency);
                Complex Heard(int capsule) =>
                    Measure.Response(heard[capsule], frequency, rate) * Complex.FromPolarCoordinates(1, Math.Tau * frequency * 0.01);
                Measure.Under(0.02, distance * (Heard(0) - sphere.Pressure(double.CosPi(angle / 180))).Magnitude);
                Measure.Under(0.02, distance * (Heard(1) - sphere.Pressure(-double.CosPi(angle / 180))).Magnitude);
            });
        });

    [Theory]
    [InlineData(48000)]
    [InlineData(32000)]
    public void A_measured_array_keeps_its_microphones_relative_levels_and_delays_between_its_directions(int measuredRate)
    {
        Vec3[] places = [new(0.01, 0.08, 0), new(-0.01, 0.08, 0.01), new(0, -0.08, 0)];
        double Gain(Vec3 direction, int i) => (1 + (3 * direction.Dot(places[i]))) / (i + 1);
        double Seconds(Vec3 direction, int i) => 0.001 - (direction.Dot(places[i]) / Hear.C);
        Hrir Response(Vec3 from, int i) => new([0, 0, 0, (float)Gain(from, i), .. new float[28]], Seconds(from, i) * measuredRate);
        var array = new MeasuredArray(
            measuredRate, [.. Sphere.Rings(6).Select(from => new ArrayResponse(from, [.. places.Select((_, i) => Response(from, i))]))]);
        Vec3 toward = Vec3.Toward(63.5, 21.7);
        Scene scene = new MemoryFiles()
            .Read(Hear.Bare + "duration: 0.05\nsources: [{signal: impulse, position: {azimuth: 63.5, elevation: 21.7, distance: 3}}]");

        float[][] heard = Hear.All(scene with { Output = new OutputFormat(ChannelLayout.Microphones) { Microphones = array } });

        foreach ((int i, double frequency) in new[] { (1, 500.0), (2, 500), (1, 6000), (2, 6000) })
        {
            Complex expected = Complex.FromPolarCoordinates(
                Gain(toward, i) / Gain(toward, 0), Math.Tau * frequency * (Seconds(toward, 0) - Seconds(toward, i)));
            Measure.Under(0.03, ((Measure.Response(heard[i], frequency) / Measure.Response(heard[0], frequency) / expected) - 1).Magnitude);
        }
    }

    [Theory]
    [InlineData("microphones: ortf")]
    [InlineData("microphones: tetrahedral, part: late")]
    [InlineData("speakers: 5.1, part: early")]
    public void Every_vector_width_gives_the_same_bits(string output)
    {
        Scene scene = new MemoryFiles().Read($$"""
            sampleRate: 16000
            duration: 0.6
            room: {shoebox: [9, 7, 3], reflectionOrder: 2, reverb: {rt60: 0.4} }
            sources:
              - {signal: noise, position: [1, 2, 1]}
              - {signal: sweep, diffuse: true}
              - {signal: noise, trajectory: {line: {from: [2, 1, 1], to: [8, 6, 2], speed: 4} } }
            output: { {{output}} }
            """);
        Scene heard = scene.HeardAt(scene.AllOutputs[0]);
        float[][] first = Hear.All(heard, 128);

        Assert.Contains(first[0], sample => sample != 0);
        Assert.All(Hear.Widths, bits => Assert.Equal(first, Hear.All(heard, bits)));
    }
}
