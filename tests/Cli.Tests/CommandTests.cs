using System.Text.Json;

namespace RenderFarm.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Box = """
        duration: 1
        air: {absorption: false}
        room: {shoebox: [10, 8, 4], reflectionOrder: 1, reverb: {type: none}}
        listener: {position: [5, 4, 2]}
        output: {layout: omni}
        sources:
          - {name: bell, signal: sine, position: [5, 6, 2]}
          - {name: fly, signal: noise, gain: -20, trajectory: {line: {from: [1, 4, 2], to: [4, 4, 2], speed: 4}}}
        """;

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Examples => [.. Directory.GetFiles(ExamplesFolder, "*.yaml").Select(path => Path.GetFileName(path))];

    private static string ExamplesFolder => Path.Combine(AppContext.BaseDirectory, "examples");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_renders_audibly_without_a_warning(string example)
    {
        Outcome outcome = await Run("render", Path.Combine(ExamplesFolder, example));
        string name = Assert.Single(_folder.Names);
        string[] files = Directory.GetFiles(_folder.Root, "*.wav", SearchOption.AllDirectories);

        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        Assert.Equal(Path.ChangeExtension(example, files.Length == 1 ? ".wav" : null), name);
        Assert.Matches(
            files.Length == 1 ? $@"^{name}: [\d.]+ s, peak -[\d.]+ dBFS, [\d.]+ times real time\n(  gain of .*\n)*$" : "\n5 files, ",
            outcome.Output);
        Assert.InRange(files.Max(file => WavFile.Samples(file).Max(Math.Abs)), 0.2, 1);
    }

    [Fact]
    public async Task A_wrong_scene_gets_status_2_and_the_rest_of_a_folder_is_still_rendered()
    {
        _folder.Write("scenes/a.yaml", Box.Replace("gain", "gian"));
        _folder.Write("scenes/b.yaml", Box);
        _folder.Write("out/a.wav", "kept");
        Outcome outcome = await Run("render", "scenes", "-o", "out");

        Assert.Equal(2, outcome.Status);
        Assert.EndsWith(
            "a.yaml:8: sources[1]: `gian` is not a key here; did you mean `gain`?\n1 of 2 scenes had problems.\n", outcome.Errors);
        Assert.Equal("kept", File.ReadAllText(_folder["out/a.wav"]));
        Assert.Equal(48000, WavFile.Samples(_folder["out/b.wav"]).Length);
    }

    [Theory]
    [InlineData("render box.yaml --threads 0", "--threads: `0` is not a whole number")]
    [InlineData("render box.yaml --segment NaN", "--segment: `NaN` is not a number")]
    [InlineData("render box.yaml --treads 2", "`--treads` is not an option")]
    [InlineData("render box.yaml -o box.mp3", "end its name with .wav or .flac")]
    [InlineData("render box.yaml box.yaml", "would both be written to box.wav")]
    [InlineData("render gone.yaml", "gone.yaml: there is no such file")]
    [InlineData("paths box.yaml", "with --source, use one of: bell, fly")]
    [InlineData("paths box.yaml --source bel", "did you mean `bell`?")]
    [InlineData("ir box.yaml --source fly --time 2 -o ir.wav", "the scene ends at 1 s")]
    public async Task A_wrong_call_gets_status_2_and_a_reason(string call, string reason)
    {
        _folder.Write("box.yaml", Box);
        Outcome outcome = await Run(call.Split(' '));

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(reason, outcome.Errors);
        Assert.Equal(["box.yaml"], _folder.Names);
    }

    [Fact]
    public async Task A_result_never_replaces_the_scene_s_own_recording()
    {
        File.Copy(Path.Combine(ExamplesFolder, "sounds", "engine.wav"), _folder["take.wav"]);
        byte[] before = File.ReadAllBytes(_folder["take.wav"]);
        Outcome outcome = await Run("render", _folder.Write("take.yaml", "sources: [{audio: take.wav, position: [1, 0, 0]}]"));

        Assert.Equal(2, outcome.Status);
        Assert.Equal(before, File.ReadAllBytes(_folder["take.wav"]));
    }

    [Fact]
    public async Task Clipping_is_warned_of()
    {
        Outcome outcome = await Run("render", _folder.Write("loud.yaml", Box.Replace("gain: -20", "gain: 30")));

        Assert.Equal(0, outcome.Status);
        Assert.Matches("^warning: loud.wav peaks [0-9.]+ dB over full scale", outcome.Errors);
    }

    [Fact]
    public async Task Validate_gives_the_plan()
    {
        JsonElement plan = (await Json("validate", _folder.Write("box.yaml", Box), "--segment", "0.4"))[0];

        Assert.Equal((1.0, 14, 3),
            (plan.GetProperty("duration").GetDouble(), plan.GetProperty("paths").GetInt32(), plan.GetProperty("tasks").GetInt32()));
    }

    [Fact]
    public async Task Paths_gives_the_reflection_table()
    {
        JsonElement paths = await Json("paths", _folder.Write("box.yaml", Box), "--source", "bell");
        JsonElement wall = paths.EnumerateArray().Single(path => path.GetProperty("surfaces").ToString().Contains("wall2"));

        Assert.Equal(7, paths.GetArrayLength());
        Assert.Equal([5, 10, 2], wall.GetProperty("position").EnumerateArray().Select(x => x.GetDouble()));
        Assert.Equal(
            [1, 6, Math.Round(6 / 343.2, 9), 90, 0, Math.Round(Measure.Db(0.8 / 36), 9)],
            new[] { "order", "distance", "delay", "azimuth", "elevation", "gain" }.Select(
                key => Math.Round(wall.GetProperty(key).GetDouble(), 9)));
    }

    [Fact]
    public async Task Ir_holds_the_source_where_it_is_and_leaves_its_gain_out()
    {
        Assert.Equal(0, (await Run("ir", _folder.Write("box.yaml", Box), "--source", "fly", "--time", "0.5", "-o", "ir.wav")).Status);
        float[] direct = WavFile.Samples(_folder["ir.wav"])[..500];

        Assert.Equal(Math.Round(2 / 343.2 * 48000), Array.IndexOf(direct, direct.Max()));
        Assert.Equal(0.5, direct.Sum(), 0.001);
    }

    [Fact]
    public async Task Labels_are_CSV_in_which_names_stay_text()
    {
        Outcome outcome = await Run("labels", "--rate", "2", _folder.Write("labels.yaml", """
            duration: 1.2
            listener: {position: [3, 2, 1.5], orientation: {yaw: 90}}
            sources: [{name: '=1+1, "really"', signal: {type: sine, duration: 0.4}, start: 0.5, position: [1, 2, 1.5]}]
            """));

        Assert.Equal(
            """"
            time,source,active,azimuth,elevation,distance,visible
            0,"'=1+1, ""really""",0,90,0,2,1
            0.5,"'=1+1, ""really""",1,90,0,2,1
            1,"'=1+1, ""really""",0,90,0,2,1

            """",
            outcome.Output);
    }

    [Fact]
    public async Task A_signal_to_stop_leaves_the_earlier_output_and_nothing_else()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        _folder.Write("day.wav", "kept");
        string day = _folder.Write("day.yaml", Box.Replace("duration: 1", "duration: 80000"));
        using var render = new ChildProcess(Executable.Words("renderfarm", "render", day), _folder.Root);
        while (_folder.Names.Length < 3 && !render.Exit.IsCompleted)
        {
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        // Ctrl+C takes the same route, but a shell starts its background jobs with SIGINT ignored.
        render.Signal(15);

        Assert.Equal(new Outcome(1, "", "Stopped.\n"), await Executable.FinishAsync(render));
        Assert.Equal(["day.wav", "day.yaml"], _folder.Names);
        Assert.Equal("kept", File.ReadAllText(_folder["day.wav"]));
    }

    private Task<Outcome> Run(params string[] arguments) => Executable.RunAsync(_folder, arguments);

    private async Task<JsonElement> Json(params string[] arguments) => JsonElement.Parse((await Run([.. arguments, "--json"])).Output);
}
