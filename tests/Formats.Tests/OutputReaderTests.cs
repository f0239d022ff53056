using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Tests;

public class OutputReaderTests
{
    private const string Start = "duration: 2\nroom: {shoebox: [6, 5, 3], reverb: {rt60: 0.3}}\n";
    private const string Sources =
        "sources: [{name: talk, signal: noise, position: [1, 1, 1]}, {name: hum, signal: pink, diffuse: true}]\n";

    private readonly MemoryFiles _files = new MemoryFiles().With("a.wav", Measure.Noise(48000, 1)).With("silent.wav", new float[9000]);

    [Theory]
    [InlineData("output: {}\noutputs: {a: {}}", "4: output: `output` and `outputs` exclude")]
    [InlineData("outputs: {}", "4: outputs: there are 0 outputs")]
    [InlineData("outputs: {a: {sources: [tlak]}}", "outputs.a.sources[0]: no source is called `tlak`; did you mean `talk`")]
    [InlineData("outputs: {a: {sources: []}}", "outputs.a.sources: the list is empty")]
    [InlineData("outputs: {mix: {}, MIX: {}}", "`MIX`")]
    [InlineData("outputs: {a: {}, a.wav: {each: source}}", "two results would be called `a.wav`")]
    [InlineData("outputs: {a: {layout: ambisonics, order: 2, format: flac}}", "outputs.a.format: FLAC holds up to 8 channels")]
    [InlineData("outputs: {a: {format: flac, encoding: float32}}", "outputs.a.encoding: FLAC holds integers")]
    [InlineData("normalize: -1\noutputs: {a: {normalize: {lufs: -23}}}", "outputs.a.normalize: the output would be normalised twice")]
    [InlineData("outputs: {a: {}, b: {listener: {position: [9, 1, 1]}}}", "outputs.b.listener.position: the listener is outside the room")]
    [InlineData("output: {each: source}", "output.each: this makes several files")]
    [InlineData("output: {format: flac}", "give -o NAME.flac")]
    [InlineData("output: {layout: microphones}", "`microphones` is missing")]
    [InlineData("output: {layout: omni, speakers: stereo}", "output.speakers: this belongs to another layout; add `layout: speakers`")]
    [InlineData("output: {microphones: []}", "there are 0 microphones")]
    [InlineData("output: {microphones: {line: {count: 3, spacing: 4}}}", "output.microphones: microphone 1 is outside the room at 0 s")]
    [InlineData("output: {microphones: ortf, sphere: 0.085}", "output.sphere: microphone 1 has a `directivity`")]
    [InlineData("output: {microphones: [{position: [0.1, 0, 0]}], sphere: 0.05}", "microphone 1 is 0.1 m from the centre")]
    [InlineData("output: {microphones: [{position: [0, 0, 0], directivity: voice}]}", "`voice` is not known here")]
    [InlineData("output: {speakers: [[30, 0], [390, 0]]}", "two loudspeakers are in the same direction")]
    [InlineData("output: {speakers: [30, -30]}", "output.speakers[0]: `30` is not a list; write it as [azimuth, elevation]")]
    public void A_wrong_output_is_explained_at_its_key(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => _files.Read(Start + Sources + keys)).Message);

    [Theory]
    [InlineData("audio: silent.wav, level: {rms: -30}", "sources[0].level: source `x` is silent")]
    [InlineData("audio: a.wav, level: {rms: -30}, gain: 3", "`level` and `gain` exclude each other")]
    [InlineData("audio: a.wav, level: {rms: -30}, start: 2", "sources[0].level: source `x` starts after the scene's end")]
    [InlineData("audio: a.wav, level: {snr: 3}", "`against` is missing")]
    [InlineData("audio: a.wav, level: {snr: 3, against: z}", "sources[0].level.against: no source is called `z`")]
    [InlineData("audio: a.wav, level: {snr: 3, against: y}", "the level of `x` depends on itself")]
    [InlineData("audio: a.wav, trim: [0.5, 3]", "sources[0].trim: the recording lasts 1 s")]
    [InlineData("audio: a.wav, trim: [0.5, 0.2]", "the stretch is empty")]
    [InlineData("audio: a.wav, trim: [0.5, 0.6], fade: 0.2", "sources[0].fade: the sound lasts 0.1 s")]
    [InlineData("signal: sine, trim: [0, 1]", "give the signal a `duration` instead")]
    [InlineData("signal: sine, diffuse: true", "sources[0].position: a diffuse source comes from everywhere")]
    public void A_wrong_source_is_explained_at_its_key(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => _files.Read(Start + $$"""
            sources:
              - {name: x, position: [1, 1, 1], {{keys}} }
              - {name: y, position: [2, 1, 1], signal: pink, level: {snr: 0, against: x} }
            """)).Message);

    [Fact]
    public void Too_many_files_or_channels_are_refused()
    {
        string Crowd(int count) =>
            $"duration: 1\nsources: [{string.Concat(Enumerable.Repeat("{signal: noise, diffuse: true}, ", count))}]\n";

        Assert.Contains("1001 files", Assert.Throws<InputException>(
            () => _files.Read(Crowd(1001) + "outputs: {a: {each: source}}")).Message);
        Assert.Contains("4160 channels", Assert.Throws<InputException>(
            () => _files.Read(Crowd(65) + "outputs: {a: {each: source, layout: ambisonics, order: 7}}")).Message);
    }

    [Theory]
    [InlineData("talker 1", "a/talker 1.wav")]
    [InlineData("voice.wav#2", "a/voice.wav#2.wav")]
    [InlineData("../../up", "a/%2E.%2F..%2Fup.wav")]
    [InlineData(@"C:\\x?", "a/C%3A%5Cx%3F.wav")]
    [InlineData("nul", "a/%6Eul.wav")]
    [InlineData(@"5%\n\u202eé", "a/5%25%0A%E2%80%AEé.wav")]
    public void A_name_becomes_one_plain_file_name(string name, string path) => Assert.Equal(path, Assert.Single(OutputFile.AllOf(
        _files.Read($"sources: [{{name: \"{name}\", signal: impulse, diffuse: true}}]\noutputs: {{a: {{each: source}}}}"))).Path);

    [Fact]
    public void An_output_s_listener_takes_from_the_scene_s_what_it_does_not_state()
    {
        Scene scene = _files.Read(Start + Sources + """
            listener: {position: [3, 2, 1], orientation: {yaw: 90}, hrtf: structural}
            outputs:
              turned: {listener: {orientation: {yaw: 10}}}
              moved: {listener: {position: [4, 4, 2]}}
              kemar: {listener: {hrtf: kemar}}
            """);
        Listener[] listeners = [.. scene.Outputs.Select(output => output.Listener!)];

        Assert.Equal([new(3, 2, 1), new(4, 4, 2), new(3, 2, 1)], listeners.Select(each => each.Placement.Trajectory.At(0).Position));
        Assert.Equal(
            new[] { 10, 0, 90 }.Select(yaw => Orientation.FromAngles(yaw, 0, 0)),
            listeners.Select(each => each.Placement.OrientationAt(0)));
        Assert.Equal([false, false, true], listeners.Select(each => each.Head!.Set == Heads.HrirSets.Kemar));
    }

    [Fact]
    public void A_source_is_trimmed_faded_and_placed_as_the_listener_sees_it()
    {
        Source source = _files.Read("""
            listener: {position: [3, 2, 1], orientation: {yaw: 90}}
            sources: [{audio: a.wav, trim: [0.25, 0.75], fade: 0.1, position: {azimuth: 90, elevation: 30, distance: 2}}]
            """).Sources[0];
        var samples = new float[24000];
        source.Sound.Read(0, samples);
        double Ramp(int n) => Math.Pow(Math.Sin(Math.PI / 2 * Math.Min(Math.Min(n, 23999 - n) / 4800.0, 1)), 2);

        Assert.Equal(24000, source.Sound.Length);
        Measure.Under(-130, Measure.ErrorDb(samples, Measure.Noise(48000, 1)[12000..36000].Select((sample, n) => sample * Ramp(n))));
        Measure.Under(1e-9, (source.Placement.Trajectory.At(0).Position - new Vec3(3 - Math.Sqrt(3), 2, 2)).Length);
    }

    [Fact]
    public void A_SOFA_file_gives_each_receiver_its_responses_and_its_delay()
    {
        double[] Taps(int direction, int receiver) => [0, direction + (receiver / 10.0), 0, 0];
        byte[] sofa = new SofaBuilder("GeneralFIR")
            .With("Data.IR", Enumerable.Range(0, 12).SelectMany(i => Taps(i / 3, i % 3)), [4, 3, 4])
            .With("Data.Delay", [0, 2, 4], [1, 3])
            .With("Data.SamplingRate", [44100], [1])
            .With("SourcePosition", [0, 0, 1, 90, 0, 1, 180, 0, 1, 0, 90, 1], [4, 3], "spherical")
            .ToBytes();

        Scene scene = _files.With("aids.sofa", sofa).Read(Start + Sources + "output: {microphones: aids.sofa}");
        var array = (MeasuredArray)scene.Output.Microphones!;
        ArrayResponse left = array.Responses[1];

        Assert.Equal((3, 44100), (array.Count, array.SampleRate));
        Assert.Equal((90, 1.2f, 4), (left.Direction.Azimuth, left.Microphones[2].Taps[1], left.Microphones[2].Delay));
    }

    [Theory]
    [InlineData(2, "", 0)]
    [InlineData(4, "", 1)]
    [InlineData(4, "channel: mix,", 0)]
    [InlineData(4, "channel: 1,", 0)]
    public void Mixing_down_more_than_two_channels_unasked_gets_a_warning(int channels, string key, int warnings)
    {
        using var folder = new TempFolder();
        using (FileStream stream = File.Create(folder["many.wav"]))
        {
            var writer = new WavWriter(stream, 48000, new(ChannelLayout.Microphones) { Microphones = MicrophoneArray.Line(channels, 1) });
            writer.Write(Measure.Noise(400, 1));
            writer.Finish();
        }

        List<string> said = [];
        using var files = new DiskSceneFiles(folder.Root);
        SceneReader.Read($"sources: [{{audio: many.wav, {key} diffuse: true}}]", "s.yaml", files, said.Add);

        Assert.Equal(warnings, said.Count(line => line.StartsWith("s.yaml:1: sources[0].audio: its 4 channels", StringComparison.Ordinal)));
        Assert.Equal(warnings, said.Count);
    }
}
