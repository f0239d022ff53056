using System.Net;
using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Api;

public sealed class SeveralOutputsTests(SharedFarm shared) : IClassFixture<SharedFarm>
{
    private const string Sources = """
        sampleRate: 16000
        duration: 2
        room: {shoebox: [10, 8, 4], reflectionOrder: 1, reverb: {rt60: 0.4}}
        sources:
          - name: <b>talk
            signal: noise
            level: {snr: 6, against: hum}
            trajectory: {circle: {center: [5, 4, 1], radius: 3, speed: 2}}
          - {name: hum, signal: pink, diffuse: true, level: {lufs: -40}}

        """;

    private const string Outputs = """
        normalize: -1
        outputs:
          mix: {microphones: ortf}
          early: {microphones: ortf, each: source, part: early}
          seat: {speakers: 5.1, listener: {position: [8, 2, 2]}, format: flac}
        """;

    private TestFarm Farm => shared.Farm;

    [Fact]
    public async Task Submit_fetch_and_the_API_give_the_files_of_render()
    {
        string scene = Farm.Folder.Write("set.yaml", Sources + Outputs);
        Dictionary<string, BlobId> local = await RenderAsync(Farm, scene);

        await Farm.Command("submit", scene, "--id", "set", "--segment", 0.3, "-o", Farm.Folder["submitted"]).ExpectAsync(0);
        await Farm.Command("fetch", "set", "-o", Farm.Folder["fetched"]).ExpectAsync(0);
        await Farm.Command("fetch", "set", "-o", Farm.Folder["one.wav"]).ExpectAsync(2, "several files; name a folder");
        JobResult result = (await Farm.JobAsync("set")).Result!;
        using HttpResponseMessage flac = await shared.Http.GetAsync("v1/jobs/set/files/3", Wait.Cancel);

        Assert.Equal(local, BitsIn(Farm.Folder["submitted"]));
        Assert.Equal(local, BitsIn(Farm.Folder["fetched"]));
        Assert.Equal(local, result.Files!.ToDictionary(file => file.Path, file => file.Sha256));
        Assert.Equal(["<b>talk", "hum"], result.SourceGains!.Keys);
        Assert.Equal("audio/flac", flac.Content.Headers.ContentType!.MediaType);
        await shared.ExpectProblemAsync(new(HttpMethod.Get, "v1/jobs/set/result"), HttpStatusCode.Conflict, "several-files");
        await shared.ExpectProblemAsync(new(HttpMethod.Get, "v1/jobs/set/files/4"), HttpStatusCode.NotFound, "no-such-file");
    }

    [Fact]
    public async Task A_single_output_stays_one_WAV_file_on_the_farm_and_is_saved_as_FLAC_if_the_name_says_so()
    {
        string scene = Farm.Folder.Write("single.yaml", Sources + "output: {speakers: 5.1, normalize: {lufs: -23}}");
        await Farm.Start("render", scene, "-o", Farm.Folder["local.flac"]).ExpectAsync(0);
        await Farm.Start("render", scene, "-o", Farm.Folder["local.wav"]).ExpectAsync(0);

        await Farm.Command("submit", scene, "--id", "single", "-o", Farm.Folder["farmed.flac"]).ExpectAsync(0);

        Assert.Equal(TestScene.BitsOf(Farm.Folder["local.flac"]), TestScene.BitsOf(Farm.Folder["farmed.flac"]));
        Assert.Equal(
            TestScene.BitsOf(Farm.Folder["local.wav"]),
            BlobId.Of(await shared.Http.GetByteArrayAsync("v1/jobs/single/result", Wait.Cancel)));
    }

    [Fact]
    public async Task A_level_that_cannot_be_met_fails_the_job_by_its_source_s_name()
    {
        string scene = Farm.Folder.Write(
            "far.yaml", "sources: [{name: far, signal: {type: noise, duration: 0.1}, position: [200, 0, 0], level: {rms: -30}}]");

        await Farm.Command("submit", scene, "--wait").ExpectAsync(1, "Source `far` is silent");
    }

    [Fact]
    public async Task In_a_bucket_the_files_outlast_a_restart_and_a_lost_one_is_rendered_again()
    {
        using var bucket = new TestBucket();
        using var farm = new TestFarm { Environment = bucket.Environment };
        string scene = farm.Folder.Write("set.yaml", Sources + Outputs);
        RenderFarmProcess coordinator = farm.Coordinator("--store", bucket.Url, "--threads", 1);
        await farm.NodesAsync(coordinator);
        await farm.Command("submit", scene, "--id", "set", "--wait").ExpectAsync(0);

        coordinator.Kill();
        await farm.NodesAsync(farm.Start(coordinator.Arguments));
        await bucket.FlipABitAsync((await bucket.NamesAsync("results/"))[2]);
        await farm.Command("fetch", "set", "-o", farm.Folder["fetched"]).ExpectAsync(0, "being rendered again");

        Assert.Equal(await RenderAsync(farm, scene), BitsIn(farm.Folder["fetched"]));
    }

    [Fact]
    public async Task The_dashboard_plays_whichever_file_is_chosen()
    {
        await Farm.Command("submit", Farm.Folder.Write("played.yaml", Sources + Outputs), "--id", "played", "--wait").ExpectAsync(0);
        await using TestBrowser browser = await TestBrowser.OpenAsync(new Uri(Farm.Url, "#played"));
        await browser.ShowsAsync("#job .result", "(?s)early/%3Cb%3Etalk.wav.*WAV, 2 channels");

        await browser.Page.FocusAsync("#job select");
        await browser.Page.Keyboard.PressAsync("End");

        await browser.ShowsAsync("#job .result", "FLAC, 6 channels");
        await browser.UntilAsync("document.querySelector('audio').duration === 2 && document.querySelector('audio').src.endsWith('/3')");
        await browser.SaveAsync("dashboard-files");
        Assert.Empty(browser.Faults);
    }

    private static async Task<Dictionary<string, BlobId>> RenderAsync(TestFarm farm, string scene)
    {
        await farm.Start("render", scene, "-o", farm.Folder["local"]).ExpectAsync(0);
        return BitsIn(farm.Folder["local"]);
    }

    private static Dictionary<string, BlobId> BitsIn(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .ToDictionary(path => Path.GetRelativePath(folder, path), TestScene.BitsOf);
}
