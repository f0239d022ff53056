using System.Text.Json;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Cli.Tests.Outputs;

public sealed class OutputCommandTests : IDisposable
{
    private const string Sources = """
        sampleRate: 16000
        duration: 1
        room: {shoebox: [12, 9, 4], reflectionOrder: 2, reverb: {rt60: 0.3}}
        listener: {position: [3, 3, 1.5]}
        sources:
          - {name: talk, signal: noise, class: '=speech', position: [5, 3, 1.5], level: {rms: -30}}
          - {name: hum, signal: pink, diffuse: true, gain: -30}

        """;

    private const string Outputs = """
        outputs:
          mix: {microphones: {circle: {count: 3, radius: 0.1}}}
          dry: {layout: omni, each: source, part: direct, format: flac}
          seat: {layout: omni, listener: {position: [5, 7, 1.5]}, sources: [talk], part: direct}
        """;

    private readonly TempFolder _folder = new();

    public OutputCommandTests()
    {
        _folder.Write("set.yaml", Sources + Outputs);
        _folder.Write("one.yaml", Sources + "output: {layout: ambisonics, order: 2}");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("set.yaml", "set")]
    [InlineData("set.yaml -o new/out", "new/out")]
    [InlineData("set.yaml -o out/", "out")]
    [InlineData("set.yaml one.yaml -o out", "out/set")]
    public async Task Named_outputs_fill_a_folder_and_the_gains_are_told(string arguments, string folder)
    {
        Outcome outcome = await Run($"render {arguments}");

        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        Assert.Equal(["dry/hum.flac", "dry/talk.flac", "mix.wav", "seat.wav"], FilesIn(folder));
        Assert.Matches(
            $@"^{folder}/mix.wav: 1.00 s, peak -[\d.]+ dBFS\n(.*\n){{3}}4 files, .*\n  gain of talk: -\d+\.\d\d dB\n", outcome.Output);
    }

    [Fact]
    public async Task A_program_gets_the_files_and_gains_as_JSON()
    {
        JsonElement result = JsonElement.Parse((await Run("render set.yaml --from 0.25 --to 0.75 --json")).Output)[0];
        JsonElement seat = result.GetProperty("files")[3];
        double gain = result.GetProperty("sourceGains").GetProperty("talk").GetDouble();

        Assert.Equal(("set/seat.wav", 8000), (seat.GetProperty("path").GetString(), seat.GetProperty("frames").GetInt32()));
        Assert.Equal(gain - 20 - 12.04, Measure.Db(Measure.Energy(WavFile.Samples(_folder["set/seat.wav"])) / 8000), 0.6);
    }

    [Theory]
    [InlineData("render set.yaml -o out.wav", "-o out.wav: the result is several files")]
    [InlineData("render set.yaml -o one.yaml", "one.yaml: this is a file")]
    [InlineData("render one.yaml -o out.flac", "-o out.flac: FLAC holds up to 8 channels, and this has 9")]
    [InlineData("render one.yaml -o out.mp3", "end its name with .wav or .flac")]
    [InlineData("render one.yaml --from 1", "one.yaml: the scene ends at 1 s")]
    [InlineData("render one.yaml --from 0.5 --to 0.2", "make --to later than --from")]
    [InlineData("paths set.yaml --for saet", "no output is called `saet`; did you mean `seat`")]
    [InlineData("paths one.yaml --for mix", "the scene has no `outputs`")]
    [InlineData("ir set.yaml --source hum -o a.wav", "a diffuse source has no paths")]
    public async Task A_wrong_call_is_explained_and_writes_nothing(string arguments, string message)
    {
        Outcome outcome = await Run(arguments);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal(["one.yaml", "set.yaml"], _folder.Names);
    }

    [Fact]
    public async Task The_other_commands_take_the_listener_sources_and_part_of_a_chosen_output()
    {
        JsonElement path = Assert.Single(JsonElement.Parse((await Run("paths set.yaml --for seat --json")).Output).EnumerateArray());
        string[] labels = (await Run("labels set.yaml --rate 1")).Output.Split('\n');
        string[] fromSeat = (await Run("labels set.yaml --rate 1 --for seat")).Output.Split('\n');
        await Run("ir set.yaml --for seat -o seat.wav");
        await Run("report set.yaml --for mix");

        Assert.Equal((4, -90), (path.GetProperty("distance").GetDouble(), path.GetProperty("azimuth").GetDouble()));
        Assert.Equal(
            ["time,source,active,azimuth,elevation,distance,visible,class", "0,talk,1,0,0,2,1,'=speech", "0,hum,1,,,,1,", ""], labels);
        Assert.Equal(["0,talk,1,-90,0,4,1,'=speech", ""], fromSeat[1..]);
        Assert.Equal(-12.04, Measure.GainDb(WavFile.Samples(_folder["seat.wav"]), 200, 16000), 0.05);
        Assert.Matches("(?s)<h1>set.yaml: mix</h1>.*>microphones<", File.ReadAllText(_folder["set.html"]));
        Assert.Contains("  output    dry: omni, 2 files of 1 channel\n", (await Run("validate set.yaml")).Output);
    }

    [Fact]
    public void A_render_that_is_stopped_leaves_the_earlier_set_whole_or_no_folder()
    {
        Scene scene = new MemoryFiles().Read(Sources + Outputs);
        Directory.CreateDirectory(_folder["old"]);
        _folder.Write("old/mix.wav", "kept");

        Assert.All(["old", "new"], name =>
        {
            using var stop = new CancellationTokenSource();
            var options = new RenderOptions { Progress = new CancelAtEnd(stop) };
            Assert.ThrowsAny<OperationCanceledException>(() => LocalRenderer.RenderToFolder(scene, _folder[name], options, stop.Token));
        });

        Assert.Equal(["old", "one.yaml", "set.yaml"], _folder.Names);
        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(_folder["old"]))));
    }

    private Task<Outcome> Run(string arguments) => Executable.RunAsync(_folder, arguments.Split(' '));

    private IEnumerable<string> FilesIn(string folder) => Directory.GetFiles(_folder[folder], "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(_folder[folder], path)).Order();

    /// <summary>When every task is done, and only the writing of the files is left.</summary>
    private sealed class CancelAtEnd(CancellationTokenSource stop) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value == 1)
            {
                stop.Cancel();
            }
        }
    }
}
