using System.Globalization;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests.Outputs;

public sealed class LevelTests : IDisposable
{
    private const string Levelled = """
        sampleRate: 16000
        duration: 5
        room: {shoebox: [8, 7, 3], reflectionOrder: 1, reverb: {rt60: 0.5}}
        listener: {position: [5, 4, 1.6], headphones: phones.csv}
        sources:
          - {name: echo, audio: a.wav, trim: [0, 1], start: 1.5, position: [1, 1, 1], level: {snr: -7, against: talk}}
          - {name: talk, audio: a.wav, trim: [1, 3], start: 1, position: [3, 5, 1.5], level: {snr: 5, against: bed}}
          - {name: bed, audio: a.wav, diffuse: true, level: {rms: -41}}
          - {name: fixed, signal: noise, gain: -20, position: [6, 2, 1]}
          - {name: over, signal: sweep, position: [7, 6, 2], level: {snr: 3, against: fixed}}

        """;

    private readonly TempFolder _folder = new();

    /// <summary>The recording swells, so that the stretch over which it is measured matters.</summary>
    private readonly MemoryFiles _files = new MemoryFiles()
        .With("a.wav", [.. Measure.Noise(80000, 1).Select((sample, n) => sample * n / 80000 * (1.2f + MathF.Sin(n / 900f)))], 16000)
        .With("phones.csv", "20,-6\n900,0\n4000,7\n20000,-9");

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Levels_are_met_as_the_first_output_hears_each_whole_source_and_their_gains_serve_all_outputs()
    {
        const string Outputs =
            "outputs: {first: {part: direct, sources: [fixed], normalize: -1}, ears: {each: source}, centre: {layout: omni}}";
        Scene scene = _files.Read(Levelled + Outputs);
        var heard = new Rendered(scene);
        double Level(string source, double from, double to) =>
            Measure.Db(Measure.Energy(heard[$"ears/{source}"][(int)(32000 * from)..(int)(32000 * to)]) / (32000 * (to - from)));
        IReadOnlyDictionary<string, double> gains = heard.SummaryOf("centre").SourceGains!;
        Scene byHand = scene with
        {
            Sources = [.. scene.Sources.Select(source => source with { Level = null, Gain = gains.GetValueOrDefault(source.Name, -20) })],
        };

        Assert.Equal(-41, Level("bed", 0, 5), 0.001);
        Assert.Equal(5, Level("talk", 1, 3) - Level("bed", 1, 3), 0.001);
        Assert.Equal(-7, Level("echo", 1.5, 2.5) - Level("talk", 1.5, 2.5), 0.001);
        Assert.Equal(3, Level("over", 0, 5) - Level("fixed", 0, 5), 0.001);
        Assert.Equal(["echo", "talk", "bed", "over"], gains.Keys);
        Measure.Under(-100, Measure.ErrorDb(heard["centre"], new Rendered(byHand)["centre"]));
        Scene met = LocalRenderer.WithLevelsMet(scene, Cancel).HeardAt(scene.Outputs[2]);
        Measure.Under(-100, Measure.ErrorDb(heard["centre"], Renderer.For(met).RenderAll(Cancel)[0]));
    }

    [Fact]
    public void The_engine_alone_refuses_levels_and_outputs_rather_than_ignore_them()
    {
        Assert.Contains("WithLevelsMet", Assert.Throws<InvalidSceneException>(() => Renderer.For(_files.Read(Levelled))).Message);
        Assert.Contains(
            "HeardAt", Assert.Throws<InvalidSceneException>(() => Renderer.For(_files.Read(Levelled + "outputs: {a: {}}"))).Message);
    }

    [Theory]
    [InlineData(48000, "layout: binaural", 0.05)]
    [InlineData(44100, "speakers: 5.1", 0.05)]
    [InlineData(96000, "layout: omni", 0.05)]
    [InlineData(16000, "speakers: stereo", 0.15)]
    [InlineData(8000, "layout: omni", 0.25)]
    public void Ffmpeg_s_meter_finds_the_loudness_that_was_asked_for(int rate, string layout, double tolerance)
    {
        Scene scene = _files.Read($$"""
            sampleRate: {{rate}}
            duration: 7
            sources:
              - {name: talk, audio: a.wav, level: {lufs: -31}, trajectory: {circle: {center: [0, 0, 1.6], radius: 2, speed: 3} } }
              - {name: hum, signal: pink, start: 4, diffuse: true}
            outputs:
              each: { {{layout}}, each: source}
              mix: { {{layout}}, normalize: {lufs: -18} }
            """);
        LocalRenderer.RenderToFolder(scene, _folder.Root, cancellation: Cancel);

        // A low rate is measured at 48 kHz, for which the standard gives its filters.
        string meter = $"aresample={Math.Max(rate, 48000)}:filter_size=1024:cutoff=1,"
            + "ebur128=metadata=1,ametadata=print:key=lavfi.r128.I:file=-";
        double Loudness(string file) => double.Parse(
            Tools.Run(_folder, $"ffmpeg -v error -i {file} -af {meter} -f null -").Split('=')[^1], CultureInfo.InvariantCulture);

        Assert.Equal(-31, Loudness("each/talk.wav"), tolerance);
        Assert.Equal(-18, Loudness("mix.wav"), tolerance);
    }

    [Fact]
    public void The_scene_s_peak_keeps_the_balance_of_all_files_and_an_output_s_own_that_of_its_stems()
    {
        const string Outputs = "outputs: {mix: {}, each: {each: source, sources: [talk, bed]}, foa: {layout: ambisonics}}\n";
        Rendered plain = Rendered.Of(Levelled + Outputs, _files);
        Rendered scaled = Rendered.Of(Levelled + Outputs + "normalize: -6", _files);
        Rendered own = Rendered.Of(Levelled + "outputs: {each: {each: source, sources: [talk, bed], normalize: -6}}", _files);
        string[] names = ["mix", "each/talk", "each/bed", "foa"];
        double gain = double.Exp10(-0.3) / names.Max(name => plain[name].Max(Math.Abs));

        Assert.All(names, name => Measure.Under(-120, Measure.ErrorDb(scaled[name], plain[name].Select(sample => sample * gain))));
        Assert.Equal(20 * Math.Log10(gain), scaled.SummaryOf("foa").NormalizeGain!.Value, 1e-5);
        Assert.Equal(double.Exp10(-0.3), own.Sum("each/talk", "each/bed").Max(Math.Abs), 1e-6);
    }

    [Theory]
    [InlineData("{name: far, signal: {type: noise, duration: 0.1}, position: [200, 0, 0], level: {rms: -30}}", "Source `far` is silent")]
    [InlineData("{name: late, signal: noise, start: 1, position: [1, 0, 0], level: {snr: 0, against: brief}}", "Source `brief` is silent")]
    public void A_level_that_cannot_be_met_names_its_source_and_leaves_no_file(string source, string message)
    {
        Scene scene = _files.Read($$"""
            duration: 2
            sources: [{name: brief, signal: {type: noise, duration: 0.2}, position: [0, 1, 0]}, {{source}}]
            outputs: {each: {each: source} }
            """);

        Assert.StartsWith(
            message, Assert.Throws<InputException>(() => LocalRenderer.RenderToFolder(scene, _folder["out"], null, Cancel)).Message);
        Assert.Empty(_folder.Names);
    }
}
