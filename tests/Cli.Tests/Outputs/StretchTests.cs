using CsCheck;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests.Outputs;

public class StretchTests
{
    private static readonly string[] Reverbs =
        ["rt60: 0.5", "rt60: traced", "rt60: [1.2, 0.8, 0.5, 0.4, 0.3, 0.2], type: schroeder", "type: none"];

    private static readonly string[] Outputs = ["layout: binaural", "microphones: ortf, normalize: -3", "layout: omni, part: late"];

    [Fact]
    public void A_stretch_is_that_part_of_the_whole_with_the_tail_of_what_went_before() =>
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 2], Property.Between(0, 5.9), Property.Between(0.01, 1)).Holds(14, sample =>
        {
            (int reverb, int output, double from, double share) = sample;
            double to = double.Lerp(from, 6, share);
            Scene scene = new MemoryFiles().With("phones.csv", "20,-6\n900,0\n4000,7\n20000,-9").Read($$"""
                sampleRate: 16000
                duration: 6
                room: {shoebox: [26, 8, 4], materials: 0.3, reflectionOrder: 2, reverb: { {{Reverbs[reverb]}} } }
                listener: {position: [4, 4, 1.6], headphones: phones.csv}
                sources:
                  - {signal: noise, gain: -40, trajectory: {circle: {center: [5, 4, 1], radius: 3, speed: 2} } }
                  - {signal: {type: noise, duration: 0.3}, gain: 20, start: {{Math.Max(from - 1.5, 0)}}, position: [1, 1, 2]}
                output: { {{Outputs[output]}} }
                """);
            int channels = scene.Output.Channels;
            float[] whole = Samples(scene, new RenderOptions());
            float[] stretch = Samples(scene, new RenderOptions { FromSeconds = from, ToSeconds = to });
            float[] expected = whole[((int)Math.Round(from * 16000) * channels)..((int)Math.Round(to * 16000) * channels)];

            Measure.Under(-70, Measure.ErrorDb(stretch, expected));
        });

    [Fact]
    public void Its_work_does_not_grow_with_its_start_unless_a_gain_needs_the_whole()
    {
        const string Day =
            "duration: 72000\nroom: {shoebox: [9, 8, 4], reverb: {rt60: 1}}\nsources: [{signal: noise, position: [1, 1, 1]}]\n";
        int Blocks(string keys, long second) =>
            JobPlanner.Plan(new MemoryFiles().Read(Day + keys), null, new FrameRange(second * 48000, (second + 1) * 48000)).Blocks;

        Assert.All([100, 71000], second => Assert.InRange(Blocks("", second), 10, 20));
        Measure.Over(300_000, Blocks("normalize: -1", 100));
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, 1)]
    [InlineData(0, 2.1)]
    [InlineData(double.NaN, 1)]
    public void A_stretch_outside_the_scene_is_refused(double from, double to) => Assert.Throws<ArgumentOutOfRangeException>(() => Samples(
        new MemoryFiles().Read("duration: 2\nsources: [{signal: noise, diffuse: true}]"), new() { FromSeconds = from, ToSeconds = to }));

    private static float[] Samples(Scene scene, RenderOptions options)
    {
        using var stream = new MemoryStream();
        LocalRenderer.RenderToStream(scene, stream, options, TestContext.Current.CancellationToken);
        return WavFile.Samples(stream.ToArray());
    }
}
