using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Measuring;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Sound;

namespace RenderFarm.Studio.Tests.Sound;

public sealed class AnalysisTests : IDisposable
{
    private const string Room = """
        sampleRate: 16000
        duration: 2
        room: {shoebox: [8, 6, 3], reverb: {rt60: 0.4}, reflectionOrder: 1}
        listener: {position: [2, 3, 1.5], orientation: {yaw: 30}}
        sources: [{signal: pink, trajectory: {line: {from: [4, 3, 1.5], to: [7, 3, 1.5], speed: 1}}}]
        """;

    private readonly OpenScene _scene = new();

    [Fact]
    public void Ears_that_differ_by_a_delay_and_by_noise_give_that_lag_and_that_share()
    {
        var random = new Random(1);
        float[] sound = [.. Enumerable.Range(0, 48_000).Select(_ => random.NextSingle() - 0.5f)];
        float[] later = [.. sound.Select((_, n) => (n < 12 ? 0 : sound[n - 12]) + random.NextSingle() - 0.5f)];

        Correlation correlation = Correlation.Of(sound, later, 48_000)!;

        Assert.Equal(97, correlation.Values.Length);
        Assert.Equal(250, correlation.ItdMicroseconds, 1.0);
        Assert.Equal(Math.Sqrt(0.5), correlation.Iacc, 0.01);
    }

    [Theory]
    [InlineData(0, "pink")]
    [InlineData(45, "noise")]
    [InlineData(90, "pink")]
    [InlineData(90, "noise")]
    [InlineData(-120, "clicks")]
    public void A_sound_at_an_angle_has_about_the_time_difference_of_the_head(double azimuth, string sound)
    {
        LoadedScene loaded = _scene.Load(Room);
        HrirPair pair = loaded.Head.Value.ResponseTo(Vec3.Toward(azimuth, 0), AngleProbe.SampleRate);

        Correlation correlation = Correlate(loaded, new AngleProbe(azimuth, 0, 1.5, sound, InScene: false, Seconds: 0));

        Assert.Equal(HrirCues.Of([pair], AngleProbe.SampleRate)[0].ItdMicroseconds, correlation.ItdMicroseconds, 0.2 * 700);
    }

    [Fact]
    public void The_room_makes_the_ears_less_alike_and_holds_the_sound()
    {
        LoadedScene loaded = _scene.Load(Room);
        var ahead = new AngleProbe(0, 0, 3, "noise", InScene: false, Seconds: 0);

        Assert.InRange(Correlate(loaded, ahead).Iacc, 0.95, 1.0001);
        Assert.InRange(Correlate(loaded, ahead with { InScene = true }).Iacc, 0.1, 0.7);
        Assert.StartsWith(
            "The sound would be outside the room",
            Assert.Throws<InputException>(() => Correlate(loaded, ahead with { InScene = true, Azimuth = 150 })).Message);
    }

    [Fact]
    public void The_reflections_follow_the_source()
    {
        Scene scene = _scene.Load(Room).Scene;
        Reflection[] paths = Reflections.At(scene, scene.AllOutputs[0], scene.Sources[0], seconds: 2);

        Assert.Equal([0, 1, 1, 1, 1, 1, 1], paths.Select(path => path.Order));
        Assert.Equal(1000 * 4 / scene.Air.SpeedOfSound, paths[0].Milliseconds, 0.05);
        Assert.Equal(-12.04, paths[0].Decibels, 0.1);
    }

    [Fact]
    public void The_decay_is_the_one_that_a_report_measures()
    {
        Scene scene = _scene.Load(Room).Scene;
        Scene still = ImpulseResponse.SceneFor(scene, scene.Sources[0], 1) with { Output = new OutputFormat(ChannelLayout.Omni) };
        float[] response = Renderer.For(still).RenderAll(Wait.Cancel)[0];
        RoomMeasures measures = RoomMeasures.Of(response, new float[1], [response, response], 0, 2000, scene.SampleRate);

        Decay decay = Decay.At(scene, scene.AllOutputs[0], scene.Sources[0], 1, Wait.Cancel);

        Assert.Equal([125, 500, 2000], decay.Bands.Select(band => band.Hertz));
        Assert.Equal(measures.T30!.Value, decay.Bands[2].T30!.Value, 1e-6);
        Assert.Equal(measures.Decay[(int)Math.Round(50_000 * decay.StepSeconds)], decay.Bands[2].Decibels[50], 0.01);
    }

    public void Dispose() => _scene.Dispose();

    private static Correlation Correlate(LoadedScene loaded, AngleProbe probe)
    {
        float[][] ears = probe.Render(loaded, Wait.Cancel);
        return Correlation.Of(ears[0], ears[1], AngleProbe.SampleRate)!;
    }
}
