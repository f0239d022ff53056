using System.Text.Json;
using System.Text.RegularExpressions;

namespace RenderFarm.Cli.Tests;

public sealed class FirstStepsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_scene_that_init_writes_renders_and_is_never_written_over()
    {
        Assert.Equal(0, (await Executable.RunAsync(_folder, "init")).Status);
        Outcome render = await Executable.RunAsync(_folder, "render", "scene.yaml");

        Assert.Equal((0, ""), (render.Status, render.Errors));
        Assert.Equal(["scene.schema.json", "scene.wav", "scene.yaml"], _folder.Names);
        Assert.Equal(2, (await Executable.RunAsync(_folder, "init")).Status);
        Assert.Equal(0, (await Executable.RunAsync(_folder, "validate", ".")).Status);
        Assert.StartsWith(
            "scene.wav: this is a recording", (await Executable.RunAsync(_folder, "render", "scene.wav", "-o", "b.wav")).Errors);
    }

    [Fact]
    public async Task A_format_that_needs_ffmpeg_says_so_where_there_is_none()
    {
        _folder.Write("voice.m4a", "\0\0\0\u001cftypM4A \0\0\0\0M4A isomiso2");
        string scene = _folder.Write("scene.yaml", "sources: [{audio: voice.m4a, position: [1, 0, 1]}]");
        var noPrograms = new Dictionary<string, string?> { ["PATH"] = _folder.Root };
        using var render = new ChildProcess(Executable.Words("renderfarm", "render", scene), _folder.Root, noPrograms);
        Outcome outcome = await Executable.FinishAsync(render);

        Assert.Equal(2, outcome.Status);
        Assert.Matches("voice.m4a: this is not WAV.*put ffmpeg on the PATH", outcome.Errors);
    }

    [Fact]
    public async Task Materials_lists_eight_bands_of_each()
    {
        JsonElement glass = JsonElement.Parse((await Executable.RunAsync(_folder, "materials", "--json")).Output)
            .EnumerateArray().Single(material => material.GetProperty("name").GetString() == "glass");

        Assert.Equal([0.4, 0.4, 0.3, 0.3, 0.2, 0.2, 0.2, 0.2], glass.GetProperty("absorption")
            .EnumerateArray().Select(share => Math.Round(share.GetDouble(), 9)));
    }

    [Fact]
    public async Task The_library_example_renders()
    {
        using var example = new ChildProcess(Executable.Words("Library"), _folder.Root);

        Assert.Contains("2.2 m away, 27° to the left", (await Executable.FinishAsync(example)).Output);
        Assert.Equal(2 * 5 * 48000, WavFile.Samples(_folder["walk.wav"]).Length);
    }

    [Fact]
    public async Task A_report_stands_alone_keeps_names_as_text_and_gives_the_room_s_figures()
    {
        string page = await Report("room: {shoebox: [12, 9, 4], reverb: {rt60: 1}}\nlistener: {position: [7.4, 4.9, 1.6]}");
        double At4kHz(string row) =>
            double.Parse(Regex.Matches(page.Split(row)[1].Split("</tr>")[0], "<td>(.*?)</td>")[5].Groups[1].Value, null);

        Assert.DoesNotContain("<script", page);
        Assert.Contains("<b>&lt;script&gt;</b>", page);
        Assert.Empty(Regex.Matches(page, "(src|href)=\"(?!data:)"));
        Assert.Equal((12, 5), (Regex.Count(page, "<svg"), Regex.Count(page, "<image [^>]* href=\"data:image/png")));

        // Barron's revised theory, for 432 m³, a second of decay, and 5.4 m between source and listener.
        double direct = 1 / (5.42 * 5.42), reflected = 4 * Math.PI * 343.2 / 432 / 13.82 * Math.Exp(-13.82 * 5.42 / 343.2),
            late = reflected * Math.Exp(-13.82 * 0.08);
        Assert.Equal(1, At4kHz("measured (s)"), 0.06);
        Assert.Equal(Measure.Db(direct / reflected), At4kHz("Direct to reverberant"), 1.5);
        Assert.Equal(Measure.Db((direct + reflected - late) / late), At4kHz("C80"), 1.5);
        Assert.Equal(1, At4kHz("EDT (s)"), 0.15);
        Assert.Equal(Measure.Db((direct + reflected) / 0.01), At4kHz("Strength G (dB)"), 1.0);
        Assert.Equal(1 - (reflected * Math.Exp(-13.82 * 0.05) / (direct + reflected)), At4kHz("Definition D50"), 0.08);
        Measure.Under(0.2, At4kHz("correlation, later"));
    }

    [Theory]
    [InlineData("output: {layout: omni}\nsampleRate: 8000")]
    [InlineData("outdoor: {ground: snow}")]
    [InlineData("room: {floorPlan: [[0, 0], [9, 0], [9, 9], [7, 9], [7, 1], [5, 1], [5, 9], [0, 9]], height: "
        + "3, reflectionOrder: 0, diffraction: false, reverb: {type: none}}\nlistener: {position: [8, 8, 1]}")]
    public async Task A_report_copes_with_a_scene_that_has_little_to_measure(string keys) =>
        Assert.DoesNotMatch(">NaN<|=\"NaN|Exception", await Report(keys));

    private async Task<string> Report(string keys)
    {
        _folder.Write("scene.yaml", $"{keys}\nduration: 1\nsources: [{{name: <script>, signal: pink, position: [2.5, 2.6, 1.4]}}]");
        Outcome outcome = await Executable.RunAsync(_folder, "report", "scene.yaml");
        Assert.Equal(new Outcome(0, "scene.html\n", ""), outcome);
        return File.ReadAllText(_folder["scene.html"]);
    }
}
