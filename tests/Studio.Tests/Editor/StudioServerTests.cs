using System.Net;
using System.Text.Json;
using RenderFarm.Formats;
using RenderFarm.Studio.Editor;

namespace RenderFarm.Studio.Tests.Editor;

public sealed class StudioServerTests
{
    private const string Scene = "duration: 1\nroom: {shoebox: [5, 4, 3]}\nsources: [{name: a, signal: pink, position: [1, 1, 1]}]\n";

    [Theory]
    [InlineData(null, "there is no such file")]
    [InlineData("a: \0\0\0", "this is not UTF-8 or UTF-16 text")]
    [InlineData("count: 3\nscene: {sources: []}", "this is a recipe")]
    public async Task What_is_no_scene_is_refused_before_anything_listens(string? text, string cause)
    {
        using var folder = new TempFolder();
        string path = text is null ? folder["scene.yaml"] : folder.Write("scene.yaml", text);
        var endpoint = new IPEndPoint(IPAddress.Loopback, 0);
        InputException error = await Assert.ThrowsAsync<InputException>(() => StudioServer.StartAsync(path, endpoint, Assert.Fail));

        Assert.StartsWith(path, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("Origin", "http://example.test")]
    [InlineData("Host", "example.test")]
    public async Task Another_origin_or_host_neither_reads_nor_saves(string header, string value)
    {
        await using RunningStudio studio = await RunningStudio.StartAsync(Scene);
        var unknown = new { version = "", filesVersion = 0 };
        string? version = (await studio.PostAsync("file", unknown)).Reply.GetProperty("version").GetString();

        Assert.Equal(403, (await studio.PostAsync("file", unknown, (header, value))).Status);
        Assert.Equal(403, (await studio.PostAsync("save", new { text = "", version }, (header, value))).Status);
        Assert.Equal(Scene, studio.Saved);
    }

    [Fact]
    public async Task A_wrong_request_gets_its_cause_and_changes_nothing()
    {
        await using RunningStudio studio = await RunningStudio.StartAsync(Scene);
        string? scene = (await studio.PostAsync("scene", new { text = Scene })).Reply.GetProperty("view").GetProperty("id").GetString();
        var gains = new { sourceDecibels = new { }, scale = 1 };
        (string Route, object Body, int Status, string Cause)[] cases =
        [
            ("save", new { text = "", version = "earlier" }, 409, "has been changed elsewhere"),
            ("poses", new { scene = "earlier", seconds = 0 }, 410, "send its text again"),
            ("edits/move", new { scene, target = "sources[0]", x = 9, y = 0, z = 0 }, 422, "Nothing was changed. sources[0].position"),
            ("edits/move", new { scene, target = "sources[7]", x = 1, y = 0, z = 0 }, 422, "there is no `sources[7]`"),
            ("edits/move", new { scene, target = "listener" }, 400, "missing required properties"),
            ("edits/remove", new { scene, target = "sources[0]" }, 422, "A scene needs a source"),
            ("edits/add-source", new { scene, name = "a", sound = "pink" }, 422, "another source is called `a`"),
            ("edits/add-source", new { scene, name = "", sound = "gone.wav" }, 422, "gone.wav: there is no such file"),
            ("edits/choose", new { scene, id = "head", value = "gone.sofa" }, 422, "gone.sofa: there is no such file"),
            ("samples", new { scene, mix = "file ", page = "", frame = 48_000, gains, isDraft = false }, 422, "The scene ends at 1 s"),
            ("decay", new { scene, mix = "file other", source = 0, seconds = 0 }, 422, "no such output"),
        ];

        foreach ((string route, object body, int status, string cause) in cases)
        {
            (int answered, JsonElement reply) = await studio.PostAsync(route, body);
            Assert.Contains(cause, reply.GetProperty("detail").GetString());
            Assert.Equal(status, answered);
        }

        Assert.Equal(["scene.yaml"], studio.Folder.Names);
        Assert.Equal(Scene, studio.Saved);
    }

    [Fact]
    public async Task The_command_prints_its_address_and_ends_cleanly_on_a_signal()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        using var folder = new TempFolder();
        using var studio = new ChildProcess([Path.Combine(AppContext.BaseDirectory, "renderfarm"), "studio", folder.Write("a.yaml", "[")]);
        studio.Type("");
        await Wait.UntilAsync(() => studio.Errors.Contains("Ctrl+C") || studio.Exit.IsCompleted);

        studio.Signal(15);
        Outcome outcome = await studio.Exit;

        Assert.Matches(@"\Ahttp://127\.0\.0\.1:[0-9]+/\n\z", outcome.Output);
        Assert.Equal(0, outcome.Status);
    }
}
