using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Tests;

public class SceneReaderTests
{
    private const string OneSource = "sources: [{audio: a.wav, position: [1, 1, 1]}]\n";

    private static MemoryFiles Files =>
        new MemoryFiles().With("a.wav", new float[24000]).With("walk.csv", "t,x,y,z,yaw\n0,1,1,1,0\n2,3,1,1,90");

    [Fact]
    public void Only_a_source_with_a_sound_and_a_place_is_needed()
    {
        Scene scene = Files.Read(OneSource);

        Assert.Equal(
            (48000, new Air(20, 50, 101.325, true), null, new OutputFormat()), (scene.SampleRate, scene.Air, scene.Room, scene.Output));
        Assert.Equal(new Vec3(0, 0, 1.6), scene.Listener.Placement.Trajectory.At(0).Position);
        Assert.Equal((710, true), (scene.Listener.Head!.Set.Pairs.Count, scene.Listener.Head.Equalize));
        Assert.Equal(("a.wav", 0, 0, false), (scene.Sources[0].Name, scene.Sources[0].Gain, scene.Sources[0].Start, scene.Sources[0].Loop));
        Assert.InRange(scene.Duration, 0.504, 0.62);
    }

    [Fact]
    public void JSON_has_the_same_keys_and_may_be_indented_with_tabs()
    {
        Scene scene = Files.Read("{\n\t\"SampleRate\":4.41e4,\n\t\"output\":{\"encoding\":\"PCM24\",\"normalize\":-1},\n"
            + "\t\"sources\":[{\"name\":\"\\u00e9\\/\\ud83c\\udfbb\",\"audio\":\"a.wav\",\"start\":2,"
            + "\"trajectory\":{\"file\":\"walk.csv\"}}]\n}");

        Assert.Equal((44100, SampleEncoding.Pcm24, -1), (scene.SampleRate, scene.Output.Encoding, scene.Output.NormalizePeak));
        Assert.Equal(("é/🎻", 2.5), (scene.Sources[0].Name, scene.Sources[0].End));
        Assert.Equal(new Vec3(2, 1, 1), scene.Sources[0].Placement.Trajectory.At(1).Position);
    }

    [Fact]
    public void A_surface_s_own_material_wins_and_band_lists_take_every_form()
    {
        Room room = Files.Read(OneSource + """
            room:
              shoebox: [5, 4, 3]
              materials: {default: 0.1, walls: Glass, wall2: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6], floor: {500: 0.8, 2000: 0.4}}
            """).Room!;

        Assert.Equal([0.6, 0.1, 0.3, 0.3, 0.4, 0.3], room.Absorption.Select(curve => Math.Round(curve.At(1000), 9)));
        Assert.Equal([0.4, 0.1, 0.2, 0.2, 0.6, 0.2], room.Absorption.Select(curve => curve.At(16000)));
    }

    [Fact]
    public void Anchors_and_merges_work_and_default_names_are_unique()
    {
        Scene scene = Files.Read("""
            sources:
              - &first {audio: a.wav, gain: -3, position: [1, 1, 1]}
              - {<<: *first, gain: -9}
              - {<<: *first, name: "a.wav#2"}
            """);

        Assert.Equal([("a.wav", -3.0), ("a.wav#3", -9.0), ("a.wav#2", -3.0)], scene.Sources.Select(source => (source.Name, source.Gain)));
    }

    [Fact]
    public void Without_a_duration_a_room_is_given_time_to_ring_out() =>
        Assert.InRange(Files.Read(OneSource + "room: {shoebox: [5, 4, 3], reverb: {rt60: 3}}").Duration, 4.5, 4.65);

    [Theory]
    [InlineData("sources:\n  - audio: a.wav\n    gian: -3\n    position: [1, 1, 1]",
        "3: sources[0]: `gian` is not a key here; did you mean `gain`?")]
    [InlineData(
        "sources:\n  - audio: a.wav\n    postion: [1, 1, 1]", "3: sources[0]: `postion` is not a key here; did you mean `position`?")]
    [InlineData("sources:\n  - {audio: b.wav, position: [1, 1, 1]}", "2: sources[0].audio: b.wav: there is no such file")]
    [InlineData("sources:\n  - {audio: a.wav}", "2: sources[0]: source `a.wav` has no place")]
    [InlineData("sources:\n  - {audio: a.wav, position: [1, 1]}", "2: sources[0].position: a list of 2 is not three numbers")]
    [InlineData("sources:\n  - {audio: a.wav, position: [1, 1, 1], loop: true}",
        "2: sources[0].loop: a loop never ends; give the scene a `duration`")]
    [InlineData("sources:\n  - {signal: pink, position: [1, 1, 1]}", "2: sources[0].signal: the signal would never end")]
    [InlineData("sources:\n  - {signal: {type: impulse, seed: 1}, position: [1, 1, 1]}", "2: sources[0].signal.seed: this does not apply")]
    [InlineData("sources: []", "1: sources: there are 0 sources")]
    [InlineData("", "1: `sources` is missing")]
    [InlineData(OneSource + "duration: 12 s", "2: duration: `12 s` is not a number; write a number from 0.001 to 86400 (seconds)")]
    [InlineData(
        OneSource + "air: {pressure: 101325}", "2: air.pressure: 101325 is out of range; write a number from 10 to 200 (kilopascals)")]
    [InlineData(OneSource + "version: 2\nnewKey: 1", "2: version: this RenderFarm reads scenes up to version 1")]
    [InlineData(OneSource + "duration: 1\nduration: 2", "3: `duration` is already given on line 2")]
    [InlineData(OneSource + "room:\n\tshoebox: [5, 4, 3]", "3: this is not valid YAML or JSON")]
    [InlineData("// é\n{\"sources\": [{\"audio\": \"a.wav\", // one\n\"position\": [1, 0, 0]}], /* two\n*/ \"duration\": \"//\"}",
        "4: duration: `//` is not a number")]
    [InlineData(OneSource + "room: {shoebox: [5, 4, 3], materials: {floor: concreet}}",
        "2: room.materials.floor: `concreet` is not known here; did you mean `concrete`?")]
    [InlineData(OneSource + "room: {shoebox: [5, 4, 3], materials: {floor: [0.1, 0.2]}}",
        "2: room.materials.floor: a list of 2 is not a band list")]
    [InlineData(OneSource + "room: {shoebox: [5, 4, 3], reflectionOrder: 1000}", "2: room.reflectionOrder: 1000 is out of range")]
    [InlineData(OneSource + "room: {shoebox: [5, 4, 3], materials: 0}", "2: room.materials: sound would ring for over 60 s")]
    [InlineData(OneSource + "room: {shoebox: [0.5, 4, 3]}", "1: sources[0].position: source `a.wav` is outside the room")]
    [InlineData(OneSource + "listener: {orientation: forward}", "2: listener.orientation: `forward` is the way of travel")]
    [InlineData(OneSource + "listener: {orientation: {yaw: 3}, trajectory: {keyframes: [{time: 0, position: [0, 0, 1], orientation: {}}]}}",
        "2: listener.orientation: the trajectory gives an orientation too")]
    [InlineData(
        OneSource + "listener: {trajectory: {circle: {center: [0, 0, 0], radius: 9, speed: -344}}}",
        "2: listener.trajectory.circle.speed: the listener would move at 344 m/s")]
    [InlineData(
        OneSource + "listener: {trajectory: {keyframes: [{time: 0, position: [0, 0, 0]}, {time: 0.01, position: [9, 0, 0]}]}}",
        "2: listener.trajectory.keyframes: the listener reaches 900 m/s")]
    [InlineData(
        OneSource + "duration: 9\nroom: {shoebox: [5, 4, 3]}\nlistener: {trajectory: {line: {from: [1, 1, 1], to: [9, 1, 1], speed: 2}}}",
        "4: listener.trajectory: the listener leaves the room at 2 s")]
    public void A_mistake_is_reported_once_with_its_line_and_remedy(string yaml, string message) =>
        Assert.StartsWith("scene.yaml:" + message, Assert.Single(Problems(yaml)));

    [Fact]
    public void All_problems_come_at_once_in_the_order_of_the_file()
    {
        string[] problems = Problems("""
            sources:
              - {audio: a.wav, gain: loud, position: [1, 1, 1]}
              - {audio: gone.wav, position: here}
            output: {layout: stereo}
            air: {humidity: 140}
            """);

        Assert.Equal(["2", "3", "3", "4", "5"], problems.Select(problem => problem.Split(':')[1]));
    }

    [Fact]
    public void Text_from_the_scene_cannot_act_on_the_terminal() =>
        Assert.Contains(@"`\u001b[2J\u000ax`", Assert.Single(Problems(OneSource + "\"\\e[2J\\nx\": 1")));

    [Theory]
    [InlineData("```yaml\nduration: 1\n```", "scene.yaml:1: this ``` is a Markdown fence")]
    [InlineData("duration: 1\nsources: []\n```\n", "scene.yaml:3: this ``` is a Markdown fence")]
    [InlineData("duration:\u00a01\nsources: []", "scene.yaml:1: there is a no-break space (U+00A0)")]
    [InlineData("listener:\n\u00a0\u00a0position: [1, 2, 3]", "scene.yaml:2: there is a no-break space")]
    [InlineData("sources:\n\u00a0 - signal: noise\n\u00a0   gain: 1", "scene.yaml:2: there is a no-break space")]
    [InlineData("sources:\n  -\u00a0signal: noise", "scene.yaml:2: there is a no-break space")]
    [InlineData("listener: {position: [1,\u202f2, 3]}", "scene.yaml:1: there is a no-break space (U+202F)")]
    [InlineData("air: {}\nduration: 1\u200b", "scene.yaml:2: there is an invisible character (U+200B)")]
    public void What_comes_along_with_pasted_text_is_named(string yaml, string message) =>
        Assert.StartsWith(message, Assert.Single(Problems(yaml)));

    [Fact]
    public void A_no_break_space_in_a_name_or_a_comment_is_text() => Assert.Equal(
        "9\u202fAM", Files.Read("duration: 1 #\u00a0s\nsources: [{name: 9\u202fAM, signal: noise, position: [1, 0, 0]}]").Sources[0].Name);

    [Fact]
    public void Alias_bombs_and_deep_nesting_are_refused()
    {
        string bomb = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 60).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));

        Assert.Contains("expands to over", Assert.Single(Problems(bomb)));
        Assert.Contains("nested over", Assert.Single(Problems(new string('[', 100_000))));
    }

    private static string[] Problems(string yaml) => Assert.Throws<InputException>(() => Files.Read(yaml)).Message.Split('\n');
}
