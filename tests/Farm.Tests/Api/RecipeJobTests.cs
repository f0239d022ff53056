using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;

namespace RenderFarm.Farm.Tests.Api;

public sealed class RecipeJobTests(SharedFarm shared) : IClassFixture<SharedFarm>
{
    private const string Recipe = """
        labels: csv
        scene:
          sampleRate: 8000
          duration: 0.5
          room: {shoebox: [{uniform: [4, 8]}, 5, 3], reflectionOrder: 2, reverb: {rt60: 0.2}}
          listener: {position: [0.4, 0.4, 1.5]}
          sources: [{signal: noise, trajectory: {wander: {margin: 1}}, level: {rms: -30}}]
          output: {layout: omni}

        """;

    private const string Short = """
        duration: 1
        room: {shoebox: [6, 5, 3], reverb: {rt60: 0.3}}
        sources: [{signal: noise, position: [1, 1, 1], gain: -20}]
        """;

    private TestFarm Farm => shared.Farm;

    [Fact]
    public async Task A_recipe_is_one_job_that_outlasts_its_client_its_node_and_its_coordinator()
    {
        using var farm = new TestFarm();
        string recipe = farm.Folder.Write("set.yaml", Recipe + "count: 400");
        RenderFarmProcess coordinator = farm.Coordinator(), node = farm.Node();
        await farm.NodesAsync(node);
        RenderFarmProcess client = farm.Command("submit", recipe, "-o", farm.Folder["farmed"]);
        await Wait.UntilAsync(() => File.Exists(farm.Folder["farmed/audio/000020.wav"]));

        node.Kill();
        client.Kill();
        coordinator.Kill();
        Assert.False(File.Exists(farm.Folder["farmed/audio/000399.wav"]));
        await farm.NodesAsync(farm.Coordinator("--threads", 1));
        await farm.Command("submit", recipe, "-o", farm.Folder["farmed"]).ExpectAsync(0);
        await farm.Start("render", recipe, "-o", farm.Folder["local"]).ExpectAsync(0);

        Assert.Equal(FolderBits.Of(farm.Folder["local"]), FolderBits.Of(farm.Folder["farmed"]));
        JobStatus job = Assert.Single(await farm.Client.JobsAsync(Wait.Cancel));
        Assert.Equal((JobState.Done, 400, 400), (job.State, job.Clips!.Done, job.Clips.Total));
    }

    [Fact]
    public async Task Ranges_that_were_released_are_rendered_again_for_another_folder()
    {
        string recipe = Farm.Folder.Write("released.yaml", Recipe + "count: 6");

        await Farm.Command("submit", recipe, "--id", "released", "--release", "-o", Farm.Folder["first"]).ExpectAsync(0);
        (_, IReadOnlyList<RangeStatus> ranges) = await Farm.Client.RangesAsync("released", 0, 100, Wait.Cancel);
        await Farm.Command("submit", recipe, "--id", "released", "--release", "-o", Farm.Folder["second"]).ExpectAsync(0);

        Assert.Equal([RangeState.Released], ranges.Select(range => range.State).Distinct());
        Assert.Equal((3 * 6) + 1, FolderBits.Of(Farm.Folder["first"]).Count);
        Assert.Equal(FolderBits.Of(Farm.Folder["first"]), FolderBits.Of(Farm.Folder["second"]));
    }

    [Fact]
    public async Task Short_scenes_are_one_task_each_and_are_fetched_by_prefix_under_their_own_names()
    {
        string one = Farm.Folder.Write("one.yaml", Short), two = Farm.Folder.Write("two.yaml", Short + "\nsampleRate: 16000");
        await Farm.Command("submit", one, "--id", "short-first", "--wait").ExpectAsync(0);
        await Farm.Command("submit", two, "--id", "short-second", "--wait").ExpectAsync(0);
        await Farm.Start("render", one, two, "-o", Farm.Folder["rendered"]).ExpectAsync(0);

        await Farm.Command("fetch", "short-f", "short-s", "-o", Farm.Folder["fetched"]).ExpectAsync(0);
        await Farm.Command("console", "job", "show", "short-s").ExpectAsync(0);
        await Farm.Command("status", "short-").ExpectAsync(2, "give more of the id");

        Assert.Equal(FolderBits.Of(Farm.Folder["rendered"]), FolderBits.Of(Farm.Folder["fetched"]));
        Assert.Equal(1, (await Farm.JobAsync("short-first")).TasksTotal);
    }

    [Fact]
    public async Task Jobs_are_cancelled_and_deleted_by_their_state()
    {
        using var farm = new TestFarm();
        await farm.NodesAsync(farm.Coordinator("--threads", 1));
        await farm.Command("submit", farm.Folder.Write("short.yaml", Short), "--id", "kept", "--wait").ExpectAsync(0);
        await farm.ControlAsync(await farm.SubmitAsync(TestScene.Endless), JobAction.Pause);

        await farm.Command("cancel", "--state", "paused").ExpectAsync(0);
        await farm.Command("delete", "--state", "cancelled").ExpectAsync(0);

        Assert.Equal(["kept"], (await farm.Client.JobsAsync(Wait.Cancel)).Select(job => job.Id));
    }
}
