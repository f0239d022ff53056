using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Storage;

public sealed class BucketFarmTests
{
    [Fact]
    public async Task Nodes_use_the_bucket_themselves_and_work_outlasts_its_faults()
    {
        using var bucket = new TestBucket();
        using var network = new TestNetwork();
        using var farm = new TestFarm { Environment = bucket.Environment };
        string host = network.NewHost();
        Uri server = bucket.Objects.Location.Endpoint!;
        farm.Environment["AWS_ENDPOINT_URL"] = $"http://{network.Relay(host, Ports.Next().Port, new HostPort(server.Host, server.Port))}";
        network.TakeDown(host);
        RenderFarmProcess coordinator = farm.Coordinator("--store", bucket.Url, "--token", "clients-only");
        farm.Use(TestFarm.Connect(farm.Url, "clients-only"));

        // With no token, the node could not move a byte through the coordinator. It learns the endpoint from its orders.
        farm.Environment.Remove("AWS_ENDPOINT_URL");
        RenderFarmProcess node = farm.Node();
        await coordinator.LogsAsync("Waiting for the store");
        network.Heal();

        string job = await farm.SubmitAsync(TestScene.Room, segment: 0.25);
        await farm.MidwayAsync(job);
        network.TakeDown(host);
        await node.LogsAsync("Work waits for it");
        network.Heal();
        await farm.ExpectBitsAsync(job, TestScene.Room);
        Assert.Equal(0, (await farm.NodesAsync(node))[0].TasksFailed);
        await Wait.ForAsync(() => bucket.NamesAsync("parts/"), parts => parts is []);
        Assert.False(Directory.Exists(farm.Store));

        // The result is longer than one window, so the fault is found only when most of it has been sent.
        await bucket.FlipABitAsync((await bucket.NamesAsync("results/")).Single());
        await farm.Command("fetch", job, "-o", farm.Folder["again.wav"], "--token", "clients-only").ExpectAsync(0, "being rendered again");
        Assert.Equal(await TestScene.Room.Rendered, TestScene.BitsOf(farm.Folder["again.wav"]));
        Assert.DoesNotContain(" error ", coordinator.Log);

        farm.Environment["AWS_ACCESS_KEY_ID"] = "stranger";
        await farm.Node().ExpectAsync(2, "turns this process down (InvalidAccessKeyId)");
        Assert.Equal(JobState.Done, (await farm.JobAsync(job)).State);
    }

    [Fact]
    public async Task A_missing_bucket_and_missing_credentials_are_named()
    {
        using var bucket = new TestBucket();
        using var farm = new TestFarm { Environment = bucket.Environment };

        await farm.Coordinator("--store", "s3://no-such-bucket/farm").ExpectAsync(2, "has no such bucket; create it");
        farm.Environment.Remove("AWS_ACCESS_KEY_ID");
        farm.Environment.Remove("AWS_SECRET_ACCESS_KEY");
        await farm.Coordinator("--store", bucket.Url).ExpectAsync(2, "set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
    }
}
