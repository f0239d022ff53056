using System.IO.Compression;
using Microsoft.Data.Sqlite;
using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;

namespace RenderFarm.Farm.Tests.Compatibility;

/// <summary>Each archive here is a data folder as a release left it, made by scripts/make-farm-fixture.sh.</summary>
public sealed class StoredFarmTests
{
    private static readonly string Archives = Path.Combine(AppContext.BaseDirectory, "Compatibility");

    public static TheoryData<string> Releases => [.. Directory.GetFiles(Archives, "*.zip").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_farm_that_an_earlier_release_left_opens_and_goes_on(string archive)
    {
        using TestFarm farm = Unpack(archive);
        Start(farm);

        IReadOnlyList<JobStatus> jobs = await farm.Client.JobsAsync(Wait.Cancel);
        Assert.Equal(
            [
                ("done-in-snapshot", JobState.Done), ("paused", JobState.Paused), ("done-in-journal", JobState.Done),
                ("failed", JobState.Failed), ("cancelled", JobState.Cancelled),
            ],
            jobs.SkipLast(1).Select(job => (job.Id, job.State)));
        Assert.Equal(("longer.yaml", -2), (jobs[1].Name, jobs[1].Priority));
        Assert.Contains("failed 3 times", jobs[3].Error);
        await farm.Client.DownloadAsync(jobs[0].Id, jobs[0].Result!, new MemoryStream(), Wait.Cancel);
        await farm.Client.DownloadAsync(jobs[2].Id, jobs[2].Result!, new MemoryStream(), Wait.Cancel);

        await farm.ControlAsync("failed", JobAction.Retry);
        await ExpectBitsAsync(farm, "failed", "short.yaml");

        // These two go on with a stored plan and stored parts, unless the engine's version is another.
        await farm.ControlAsync("paused", JobAction.Resume);
        await ExpectBitsAsync(farm, "queued", "short.yaml");
        JobStatus resumed = await farm.EndOfAsync("paused");
        Assert.True(resumed.Result?.Frames == 10 * 8000, $"Has the engine changed while Engine.Version has not? {resumed.Error}");
    }

    [Fact]
    public async Task A_job_that_another_engine_began_starts_again()
    {
        using TestFarm farm = Unpack("0.1.0.zip");
        Execute(farm, """UPDATE snapshot SET snapshot = CAST(replace(CAST(snapshot AS text), '"engine":', '"engine":-') AS blob)""");
        RenderFarmProcess coordinator = Start(farm);

        await coordinator.LogsAsync("Job paused starts again");
        JobStatus restarted = await farm.JobAsync("paused");
        Assert.Equal((JobState.Paused, 0), (restarted.State, restarted.TasksDone));
        await farm.ControlAsync("paused", JobAction.Resume);

        await ExpectBitsAsync(farm, "paused", "longer.yaml");
    }

    [Fact]
    public async Task A_journal_from_a_later_release_is_left_alone()
    {
        using TestFarm farm = Unpack("0.1.0.zip");
        Execute(farm, "UPDATE journal SET manifest = 'finished.99' WHERE manifest = 'finished.1'");
        string[] blobs = ServerFiles.In(farm.Folder["data/store"]);

        await Start(farm).LogsAsync("'finished.99' was written by a later version of RenderFarm");

        Assert.Equal(blobs, ServerFiles.In(farm.Folder["data/store"]));
    }

    private static TestFarm Unpack(string archive)
    {
        var farm = new TestFarm();
        ZipFile.ExtractToDirectory(Path.Combine(Archives, archive), farm.Folder.Root);
        return farm;
    }

    private static RenderFarmProcess Start(TestFarm farm) =>
        farm.Coordinator("--data", farm.Folder["data"], "--threads", 1, "--retention", "36500d");

    private static void Execute(TestFarm farm, string sql)
    {
        using var database = new SqliteConnection($"Data Source={farm.Folder["data/journal.db"]};Pooling=false");
        database.Open();
        using var command = new SqliteCommand(sql, database);
        Assert.NotEqual(0, command.ExecuteNonQuery());
    }

    private static async Task ExpectBitsAsync(TestFarm farm, string id, string scene)
    {
        await farm.Start("render", farm.Folder[$"scenes/{scene}"], "-o", farm.Folder["local.wav"]).ExpectAsync(0);
        JobStatus job = await farm.EndOfAsync(id);
        Assert.True(
            job.Result?.Sha256 == TestScene.BitsOf(farm.Folder["local.wav"]), $"Job {id} differs from the local render. {job.Error}");
    }
}
