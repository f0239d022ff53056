using System.Numerics;
using CsCheck;
using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Arrays;

/// <summary>The coherence of the reverberation and of diffuse sources, against sums over plane waves from all directions.</summary>
public class DiffuseFieldTests
{
    private const string Hall = "duration: 2\nroom: {shoebox: [12, 9, 5], reflectionOrder: 1, reverb: {rt60: 3}}\n";

    private static readonly Vec3[] Directions = [.. Sphere.Lattice(4000)];
    private static readonly double[] Frequencies = [250, 400, 700, 1500, 3000, 7000];

    private static readonly Gen<Microphone> AnyMicrophone = Gen.Select(
        Property.Between(-1, 1).Array[3], Property.LogBetween(0.01, 0.25), Property.Between(-180, 180).Array[2], Gen.Int[0, 4],
        (at, size, angles, pattern) => new Microphone(new Vec3(at[0], at[1], at[2]) * size)
        {
            Directivity = Directivity.BuiltIn.Values.ElementAt(pattern),
            Orientation = Orientation.FromAngles(angles[0], angles[1] / 2, 0),
        });

    [Fact]
    public void Microphones_in_the_air_have_the_covariance_of_their_places_and_patterns() =>
        AnyMicrophone.Array[1, 6].Holds(12, microphones => AssertCovariance(new OpenArray(microphones)));

    [Theory]
    [InlineData(64, 0.3, "omni")]
    [InlineData(64, 0.01, "omni")]
    [InlineData(24, 0.02, "cardioid")]
    [InlineData(5, 0, "omni")]
    [InlineData(4, 0, "figure8")]
    public void So_do_microphones_that_are_many_or_coincide(int count, double radius, string pattern) =>
        AssertCovariance(new OpenArray([.. MicrophoneArray.Circle(count, radius).Microphones.Select((microphone, i) => microphone with
        {
            Directivity = Directivity.BuiltIn[pattern],
            Orientation = Orientation.FromAngles(90 * i, 0, 0),
        })]));

    [Theory]
    [InlineData(4, 0.042)]
    [InlineData(32, 0.042)]
    [InlineData(64, 0.1)]
    public void Capsules_on_a_sphere_have_that_of_the_series_solution(int count, double radius)
    {
        Vec3[] capsules = [.. Sphere.Lattice(count)];
        AssertCovariance(new SphereArray(radius, capsules), frequency =>
        {
            var sphere = new ReferenceSphere(radius, 30, frequency);
            return (i, from) => 30 * sphere.Pressure(from.Dot(capsules[i]));
        });
    }

    [Fact]
    public void A_measured_array_has_that_of_its_responses()
    {
        Vec3[] places = [new(0.03, 0, 0), new(-0.03, 0, 0), new(0, 0.1, 0)];
        double Gain(int i, Vec3 from) => i == 0 ? Math.Sqrt(0.75) * (1 + from.X) : 1;
        double Seconds(int i, Vec3 from) => -from.Dot(places[i]) / Hear.C;
        Hrir Response(int i, Vec3 from) => new([0, 0, (float)Gain(i, from), .. new float[13]], Seconds(i, from) * Hear.Rate);
        var array = new MeasuredArray(
            Hear.Rate, [.. Sphere.Lattice(900).Select(from => new ArrayResponse(from, [.. places.Select((_, i) => Response(i, from))]))]);

        AssertCovariance(
            array, frequency => (i, from) => Complex.FromPolarCoordinates(Gain(i, from), -Math.Tau * frequency * Seconds(i, from)));
    }

    [Theory]
    [InlineData("signal: noise, diffuse: true")]
    [InlineData("audio: a.wav, diffuse: true")]
    [InlineData("signal: impulse, position: [2, 3, 1]")]
    public void What_is_rendered_has_the_coherence_of_sin_kd_over_kd(string source)
    {
        float[][] heard = Hear.All(
            $"{Hall}sources: [{{{source}}}]\noutput: {{microphones: {{line: {{count: 4, spacing: 0.04}}}}}}",
            new MemoryFiles().With("a.wav", Measure.Noise(96000, 3)));

        Assert.All([500.0, 1000, 2000, 4000], centre =>
        {
            float[][] bands = Array.ConvertAll(heard, channel => Measure.Band(channel, centre, 1).Seconds(0.2, 1.9));
            for (int i = 1; i < 4; i++)
            {
                double expected = Enumerable.Range(0, 100).Select(step => centre * Math.Sqrt(0.5) * (1 + (step / 99.0)))
                    .Average(frequency => MathNet.Numerics.Trig.Sinc(2 * frequency * 0.04 * i / Hear.C));
                double cross = bands[0].Zip(bands[i], (a, b) => (double)a * b).Sum();
                Assert.Equal(expected, cross / Math.Sqrt(Measure.Energy(bands[0]) * Measure.Energy(bands[i])), 0.15);
            }
        });
    }

    /// <summary>The last array's filters are kept for the next scene.</summary>
    [Theory]
    [InlineData("output: {microphones: {circle: {count: 3, radius: 0.11}}}")]
    [InlineData("output: {microphones: {circle: {count: 3, radius: 0.1}}}\nair: {temperature: 30}")]
    [InlineData("output: {microphones: {circle: {count: 3, radius: 0.1}}}\nsampleRate: 44100")]
    public void What_an_array_hears_does_not_depend_on_the_scene_before(string keys)
    {
        const string Noise = "duration: 0.1\nsources: [{signal: noise, diffuse: true}]\n";
        float[][] HearAfter(string before)
        {
            Hear.All(Noise + before);
            return Hear.All(Noise + keys);
        }

        Assert.Equal(
            HearAfter("output: {microphones: {line: {count: 2, spacing: 0.2}}}"),
            HearAfter("output: {microphones: {circle: {count: 3, radius: 0.1}}}"));
    }

    [Fact]
    public void An_omnidirectional_microphone_hears_a_diffuse_recording_as_it_is_wherever_it_goes()
    {
        float[] recording = Measure.Noise(48000, 1);
        float[] heard = Hear.Mono(
            Hall + """
                listener: {trajectory: {line: {from: [1, 1, 1], to: [9, 8, 2], speed: 3}}}
                sources: [{audio: a.wav, diffuse: true, start: 0.5, gain: -6.0206}]
                output: {layout: omni}
                """,
            new MemoryFiles().With("a.wav", recording));

        Measure.Under(-90, Measure.ErrorDb(heard, [.. new float[24000], .. recording.Select(sample => sample / 2), .. new float[24000]]));
    }

    [Theory]
    [InlineData(8000)]
    [InlineData(48000)]
    public void The_filters_that_spread_a_recording_keep_its_colour(int rate) => Assert.All(Enumerable.Range(0, 4), index =>
    {
        float[] taps = Decorrelator.Taps(index, rate);

        Assert.All(
            Enumerable.Range(-15, 21), third => Assert.Equal(0, Measure.BandDb(taps, 1000 * double.Exp2(third / 3.0), 1 / 3.0, rate), 1.0));
    });

    private static void AssertCovariance(OpenArray array) => AssertCovariance(array, frequency => (i, from) => Complex.FromPolarCoordinates(
        array.Microphones[i].Directivity.Gain(array.Microphones[i].Orientation.Axes.ToLocal(from), frequency),
        Math.Tau * frequency * from.Dot(array.Microphones[i].Position) / Hear.C));

    /// <param name="responseAt">For a frequency, a microphone's response to a plane wave.</param>
    private static void AssertCovariance(MicrophoneArray array, Func<double, Func<int, Vec3, Complex>> responseAt)
    {
        Scene scene = new MemoryFiles().Read(Hear.Bare + "duration: 1\nsources: [{signal: noise, diffuse: true}]") with
        {
            Output = new OutputFormat(ChannelLayout.Microphones) { Microphones = array },
        };
        var grid = new BlockGrid(scene);
        float[]?[][] filters = new PreparedScene<Lanes128>(scene, grid).Receiver.DiffuseFilters(grid.History);
        int[] some = [.. Enumerable.Range(0, Math.Min(array.Count, 6))];
        static Complex Cross(Complex[] a, Complex[] b) => a.Zip(b, (x, y) => x * Complex.Conjugate(y)).Aggregate(Complex.Add);
        foreach (double frequency in Frequencies)
        {
            Func<int, Vec3, Complex> response = responseAt(frequency);
            Complex[][] waves = Array.ConvertAll(some, i => Array.ConvertAll(Directions, from => response(i, from)));
            Complex[][] mixed = Array.ConvertAll(some, i => Array.ConvertAll(filters[i], taps => Measure.Response(taps!, frequency)));
            foreach ((int a, int b) in some.SelectMany(a => some, (a, b) => (a, b)))
            {
                Measure.Under(0.05, (Cross(mixed[a], mixed[b]) - (Cross(waves[a], waves[b]) / Directions.Length)).Magnitude);
            }
        }
    }
}
