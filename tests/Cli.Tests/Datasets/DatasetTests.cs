using System.Formats.Tar;
using System.Text.Json;

namespace RenderFarm.Cli.Tests.Datasets;

public sealed class DatasetTests : IDisposable
{
    private const string Recipe = """
        count: 12
        seed: 5
        name: "clip{index:00}"
        labels: dcase
        classes: [speech, engine]
        scene:
          sampleRate: 8000
          duration: 0.5
          room: {shoebox: [{uniform: [4, 8]}, 5, 3], reflectionOrder: 1, reverb: {rt60: 0.2}}
          listener: {position: [0.5, 0.5, 1.5]}
          sources:
            - {audio: {pick: "corpus/**/*.wav"}, class: folder, position: {anywhere: {margin: 1}}, gain: -12}
          output: {layout: omni}
        """;

    private readonly TempFolder _folder = new();

    public DatasetTests()
    {
        _folder.Write("set.yaml", Recipe);
        AddSound("voice.wav", "corpus/speech/a.wav");
        AddSound("engine.wav", "corpus/engine/b.wav");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_clip_depends_on_neither_the_threads_nor_the_ranges_nor_files_that_came_later()
    {
        await Succeed("render set.yaml -o whole --threads 3");
        await Succeed("render set.yaml -o parts --threads 1 --range 7:");
        AddSound("guest1.wav", "corpus/speech/0.wav");

        Assert.Contains("7 clips made", await Succeed("render set.yaml -o parts"));
        Assert.Equal((3 * 12) + 1, FolderBits.Of(_folder["whole"]).Count);
        Assert.Equal(FolderBits.Of(_folder["whole"]), FolderBits.Of(_folder["parts"]));
        Assert.Equal(Enumerable.Range(0, 12), Manifest("parts").Select(line => line.GetProperty("index").GetInt32()));
    }

    [Fact]
    public async Task A_clip_s_scene_renders_to_the_same_file_and_its_labels_point_at_its_source()
    {
        await Succeed("render set.yaml -o out --range 4:5");
        await Succeed("render out/scenes/clip04.json -o again.wav");
        JsonElement source = JsonElement.Parse(File.ReadAllText(_folder["out/scenes/clip04.json"])).GetProperty("sources")[0];
        double[] offset = [.. source.GetProperty("position").EnumerateArray().Zip([0.5, 0.5, 1.5], (at, ear) => at.GetDouble() - ear)];
        double metres = Math.Sqrt(offset.Sum(along => along * along));
        int[] row = [.. File.ReadLines(_folder["out/labels/clip04.csv"]).Last().Split(',').Select(cell => Convert.ToInt32(cell, 10))];

        Assert.Equal(File.ReadAllBytes(_folder["again.wav"]), File.ReadAllBytes(_folder["out/audio/clip04.wav"]));
        Assert.Equal(source.GetProperty("audio").GetString()!.Contains("engine/", StringComparison.Ordinal) ? 1 : 0, row[1]);
        Assert.Equal(double.RadiansToDegrees(Math.Atan2(offset[1], offset[0])), row[3], 0.5);
        Assert.Equal(double.RadiansToDegrees(Math.Asin(offset[2] / metres)), row[4], 0.5);
        Assert.Equal(100 * metres, row[5], 0.5);
    }

    [Fact]
    public async Task A_manifest_that_was_cut_in_a_line_is_carried_on()
    {
        await Succeed("render set.yaml -o out");
        SortedDictionary<string, string> whole = FolderBits.Of(_folder["out"]);
        string[] lines = File.ReadAllLines(_folder["out/manifest.jsonl"]);
        _folder.Write("out/manifest.jsonl", string.Join('\n', lines[..9]) + '\n' + lines[9][..20]);

        Assert.Matches("3 clips made.*9 were there", await Succeed("render set.yaml -o out"));
        Assert.Equal(whole, FolderBits.Of(_folder["out"]));
    }

    [Fact]
    public async Task Shards_hold_the_loose_files_whatever_the_order_of_the_ranges()
    {
        await Succeed("render set.yaml -o loose");
        await Succeed("render set.yaml -o whole --shard-size 5");
        await Succeed("render set.yaml -o parts --shard-size 5 --range 7:11");
        await Succeed("render set.yaml -o parts --shard-size 5");
        Directory.CreateDirectory(_folder["last"]);
        await TarFile.ExtractToDirectoryAsync(
            _folder["parts/shard-000002.tar"], _folder["last"], overwriteFiles: false, TestContext.Current.CancellationToken);

        Assert.Equal(FolderBits.Of(_folder["whole"]), FolderBits.Of(_folder["parts"]));
        Assert.Equal(
            ["clip10.audio.wav", "clip10.csv", "clip10.json", "clip11.audio.wav", "clip11.csv", "clip11.json"],
            FolderBits.Of(_folder["last"]).Keys);
        Assert.Equal(FolderBits.Of(_folder["loose"])["audio/clip11.wav"], FolderBits.Of(_folder["last"])["clip11.audio.wav"]);
    }

    [Fact]
    public async Task An_unreadable_recording_stops_only_its_own_clips_until_it_is_mended()
    {
        await Succeed("render set.yaml -o whole");
        _folder.Write("corpus/engine/b.wav", "not a sound");

        Outcome outcome = await Run("render set.yaml -o out");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("corpus/engine/b.wav", outcome.Errors);
        Assert.InRange(Manifest("out").Length, 1, 11);

        AddSound("engine.wav", "corpus/engine/b.wav");
        await Succeed("render set.yaml -o out");
        Assert.Equal(FolderBits.Of(_folder["whole"]), FolderBits.Of(_folder["out"]));
    }

    [Theory]
    [InlineData("uniform: [4, 8]", "uniform: [8]", @"set.yaml:9: .*room.shoebox\[0\]")]
    [InlineData("margin: 1", "margin: 2", @"set.yaml:12: .*sources\[0\].position")]
    [InlineData("**/*.wav", "**/*.ogg", @"set.yaml:12: .*\*.ogg")]
    [InlineData("[speech, engine]", "[speech]", "set.yaml:12: .*`engine` is not among")]
    [InlineData("clip{index:00}", "../{index}", "set.yaml:3: name")]
    public async Task A_mistake_is_named_by_its_line_and_key(string right, string wrong, string message)
    {
        _folder.Write("set.yaml", Recipe.Replace(right, wrong, StringComparison.Ordinal));

        Outcome outcome = await Run("validate set.yaml");

        Assert.Equal(2, outcome.Status);
        Assert.Matches(message, outcome.Errors);
    }

    [Fact]
    public async Task A_folder_that_another_recipe_filled_is_left_alone()
    {
        await Succeed("render set.yaml -o out --range 0:2");
        SortedDictionary<string, string> before = FolderBits.Of(_folder["out"]);
        _folder.Write("set.yaml", Recipe.Replace("seed: 5", "seed: 6", StringComparison.Ordinal));

        Assert.Equal(2, (await Run("render set.yaml -o out")).Status);
        Assert.Equal(before, FolderBits.Of(_folder["out"]));
    }

    [Fact]
    public async Task A_batch_is_resumed_with_the_scenes_that_have_changed()
    {
        const string Scene = "{duration: 0.1, output: {layout: omni}, sources: [{audio: corpus/SOUND, position: [1, 0, 0]}]}";
        _folder.Write("a.yaml", Scene.Replace("SOUND", "speech/a.wav", StringComparison.Ordinal));
        _folder.Write("b.yaml", Scene.Replace("SOUND", "engine/b.wav", StringComparison.Ordinal));
        await Succeed("render a.yaml b.yaml -o out");
        DateTime[] Times() => [File.GetLastWriteTimeUtc(_folder["out/a.wav"]), File.GetLastWriteTimeUtc(_folder["out/b.wav"])];
        DateTime[] before = Times();
        File.SetLastWriteTimeUtc(_folder["corpus/engine/b.wav"], before[1].AddMilliseconds(10));

        await Succeed("render a.yaml b.yaml -o out --resume");

        Assert.Equal([true, false], Times().Zip(before, (now, then) => now == then));
    }

    [Theory]
    [InlineData("dcase", "mic/fold1_room1_mix000.wav")]
    [InlineData("two-talkers", "direct/second/000000.wav")]
    [InlineData("six-microphones", "late/talker2/000000.wav")]
    public async Task The_example_recipes_run_as_they_stand(string name, string file)
    {
        string recipe = Path.Combine(AppContext.BaseDirectory, "examples", "recipes", $"{name}.yaml");

        Outcome outcome = await Executable.RunAsync(_folder, "render", recipe, "-o", "out", "--range", "0:1");

        Assert.Equal((0, ""), (outcome.Status, outcome.Errors));
        Assert.Contains(file, FolderBits.Of(_folder["out"]).Keys);
    }

    [Fact]
    public async Task The_report_shows_the_draws_and_keeps_names_as_text()
    {
        AddSound("voice.wav", "corpus/speech/a&b.wav");

        await Succeed("report set.yaml -o page.html");

        string page = File.ReadAllText(_folder["page.html"]);
        Assert.Contains("room.shoebox[0]", page);
        Assert.Contains("<audio", page);
        Assert.Contains("a&amp;b.wav", page);
        Assert.DoesNotContain("a&b.wav", page);
    }

    private void AddSound(string example, string path) =>
        File.Copy(Path.Combine(AppContext.BaseDirectory, "examples", "sounds", example), _folder.Write(path, ""), overwrite: true);

    private JsonElement[] Manifest(string folder) =>
        [.. File.ReadLines(_folder[$"{folder}/manifest.jsonl"]).Select(line => JsonElement.Parse(line))];

    private Task<Outcome> Run(string arguments) => Executable.RunAsync(_folder, arguments.Split(' '));

    private async Task<string> Succeed(string arguments)
    {
        Outcome outcome = await Run(arguments);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Output;
    }
}
