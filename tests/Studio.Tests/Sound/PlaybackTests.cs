using RenderFarm.Formats;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Sound;

namespace RenderFarm.Studio.Tests.Sound;

public sealed class PlaybackTests : IDisposable
{
    private const string Walk = """
        sampleRate: 8000
        duration: 4
        room: {shoebox: [6, 5, 3], materials: 0.5, reflectionOrder: 1}
        listener: {trajectory: {line: {from: [2, 2, 1.5], to: [2.5, 2, 1.5], speed: 0.2}}}
        sources: [{signal: pink, trajectory: {circle: {center: [3, 2.5, 1], radius: 1.5, speed: 1}}}]

        """;

    private const string Stems = """
        sampleRate: 8000
        duration: 1.5
        normalize: -3
        room: {shoebox: [6, 5, 3], reverb: {rt60: 0.2}, reflectionOrder: 1}
        sources:
          - {name: a, signal: pink, position: [1, 1, 1], level: {lufs: -26}}
          - {name: b, signal: noise, trajectory: {line: {from: [4, 1, 1], to: [4, 4, 1], speed: 1}}, level: {snr: -6, against: a}}
          - {name: c, signal: pink, diffuse: true, gain: -30}
        outputs:
          ring: {microphones: {circle: {count: 3, radius: 0.1}}}
          early: {layout: omni, each: source, part: early, sources: [a, b]}
        """;

    private const string Street = """
        sampleRate: 8000
        duration: 2
        outdoor: {ground: rigid}
        sources: [{signal: pink, trajectory: {line: {from: [4, -20, 1], to: [4, 20, 1], speed: 20}}}]
        output: {speakers: "5.1", normalize: {lufs: -23}}
        """;

    /// <summary>Long enough for two epochs of the reverb.</summary>
    private const string Long = """
        sampleRate: 8000
        duration: 100
        room: {shoebox: [6, 5, 3], reverb: {rt60: 0.2}, reflectionOrder: 0}
        sources: [{signal: clicks, trajectory: {circle: {center: [3, 2.5, 1], radius: 1.5, speed: 1}}}]
        output: {layout: omni}
        """;

    private readonly OpenScene _scene = new();

    [Theory]
    [InlineData(Walk + "output: {normalize: -3}")]
    [InlineData(Stems)]
    [InlineData(Street)]
    [InlineData(Long)]
    public void From_the_start_every_file_plays_with_the_bits_of_render(string text)
    {
        float[][][] rendered = RenderedFiles.Of(text, _scene.Folder);
        Mix[] mixes = [.. Mix.AllOf(_scene.Load(text)).Where(mix => !mix.IsPreview)];

        Assert.Equal(rendered.Length, mixes.Length);
        Assert.All(mixes.Zip(rendered), pair => AssertSame(pair.Second, Play(pair.First, 0)));
    }

    [Fact]
    public void After_an_edit_that_reuses_the_room_s_traces_the_bits_are_still_those_of_render()
    {
        Play(Mix.AllOf(_scene.Load(Walk))[0], 31_000);
        string edited = Walk.Replace("radius: 1.5", "radius: 1.2");

        AssertSame(RenderedFiles.Of(edited, _scene.Folder)[0], Play(Mix.AllOf(_scene.Load(edited))[0], 0));
    }

    [Fact]
    public void A_later_start_in_a_normalised_scene_is_within_minus_70_dB_of_the_whole()
    {
        string text = Walk.Replace("materials: 0.5", "materials: 0.1") + "output: {normalize: -3}";
        float[] whole = RenderedFiles.Of(text, _scene.Folder)[0][0][24_800..];
        float[] played = Play(Mix.AllOf(_scene.Load(text))[0], 24_800)[0];

        Assert.Equal(whole.Length, played.Length);
        Assert.InRange(whole.Zip(played, (a, b) => Math.Abs(a - b)).Max(), 0, 3e-4 * whole.Max());
    }

    [Fact]
    public void A_draft_is_about_as_loud_as_render_and_gives_way_to_its_bits_after_one_block()
    {
        Mix mix = Mix.AllOf(_scene.Load(Walk))[0];
        float[] exact = RenderedFiles.Of(Walk, _scene.Folder)[0][0];
        using var playback = new Playback();
        float[] LeftEar(int frame, bool isDraft) =>
            [.. playback.Read(mix, frame, MixGains.None, isDraft, Wait.Cancel).Where((_, index) => index % 2 == 0)];

        float[] draft = LeftEar(0, isDraft: true);
        int end = draft.Length + LeftEar(draft.Length, isDraft: false).Length;
        float[] after = LeftEar(end, isDraft: false);

        Assert.NotEqual(exact[..draft.Length], draft);
        Assert.InRange(draft.Sum(sample => sample * sample) / exact[..draft.Length].Sum(sample => sample * sample), 0.5, 2);
        Assert.Equal(exact[end..(end + after.Length)], after);
    }

    [Fact]
    public void A_preview_is_the_scene_with_a_binaural_output_and_its_stated_head()
    {
        const string Text = Street + "\nlistener: {hrtf: structural}";
        string binaural = Text.Replace("{speakers: \"5.1\", normalize: {lufs: -23}}", "{normalize: -3}");

        AssertSame(RenderedFiles.Of(binaural, _scene.Folder)[0], Play(Mix.AllOf(_scene.Load(Text)).Single(mix => mix.IsPreview), 0));
    }

    [Fact]
    public void A_preview_keeps_the_levels_that_are_met_at_the_first_output()
    {
        IReadOnlyList<Mix> mixes = Mix.AllOf(_scene.Load(Stems));
        MixGains own = MixGains.Measure(mixes[0], Wait.Cancel);
        MixGains previewed = MixGains.Measure(mixes[^1], Wait.Cancel);

        Assert.Equal("binaural preview of early", mixes[^1].Label);
        Assert.All(["a", "b"], name => Assert.Equal(own.SourceDecibels[name], previewed.SourceDecibels[name], 0.01));
    }

    [Fact]
    public void A_level_that_cannot_be_met_is_the_error_of_render()
    {
        LoadedScene loaded =
            _scene.Load("sampleRate: 8000\nduration: 0.2\nsources: [{signal: pink, position: [900, 0, 1], level: {rms: -20}}]");

        Assert.Contains("is silent", Assert.Throws<InputException>(() => MixGains.Measure(Mix.AllOf(loaded)[0], Wait.Cancel)).Message);
    }

    public void Dispose() => _scene.Dispose();

    private static void AssertSame(float[][] expected, float[][] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.Contains(expected, channel => channel.Max() > 1e-3);
        Assert.All(expected.Zip(actual), pair => Assert.True(pair.First.AsSpan().SequenceEqual(pair.Second)));
    }

    private static float[][] Play(Mix mix, long firstFrame)
    {
        using var playback = new Playback();
        MixGains gains = mix.NeedsMeasuring ? MixGains.Measure(mix, Wait.Cancel) : MixGains.None;
        int channels = mix.Output.Format.Channels;
        List<float> samples = [];
        for (long frame = firstFrame; frame < mix.Rendered.Value.Scene.Frames; frame = firstFrame + (samples.Count / channels))
        {
            samples.AddRange(playback.Read(mix, frame, gains, isDraft: false, Wait.Cancel));
        }

        return [.. Enumerable.Range(0, channels).Select(channel => samples.Where((_, index) => index % channels == channel).ToArray())];
    }
}
