using System.Net;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Faults;

public sealed class SplitBrainTests
{
    [Fact]
    public async Task A_coordinator_cut_off_from_all_its_nodes_stays_in_charge()
    {
        using var network = new TestNetwork();
        using var farm = new TestFarm();
        string host = network.NewHost();
        network.Relay(host, farm.Http.Port, farm.Http);
        RenderFarmProcess coordinator = farm.Coordinator(network.Member(host, farm.Listen));
        RenderFarmProcess[] nodes = [Node(), Node()];
        await farm.NodesAsync(nodes);
        string job = await farm.SubmitAsync(TestScene.Room);
        await farm.MidwayAsync(job);

        network.Isolate(host);
        await farm.NodesAsync(listed => listed.Count == 0);
        await Task.WhenAll(nodes.Select(node => node.LogsAsync("Joining again")));
        string duringTheSplit = await farm.SubmitAsync(TestScene.Short);
        network.Heal();

        await farm.ExpectBitsAsync(job, TestScene.Room);
        await farm.ExpectBitsAsync(duringTheSplit, TestScene.Short);
        await farm.NodesAsync(nodes);
        Assert.DoesNotContain("Joining again", coordinator.Log);

        RenderFarmProcess Node() => farm.Node([.. network.Member(network.NewHost(), Ports.Next()), "--join", coordinator.Address]);
    }

    [Fact]
    public async Task Only_the_side_with_the_lease_writes()
    {
        using var database = new TestDatabase();
        using var network = new TestNetwork();
        using var farm = new TestFarm();
        (string firstHost, string secondHost) = (network.NewHost(), network.NewHost());
        var secondUrl = new Uri($"http://{Ports.Next()}/");
        RenderFarmProcess first = Coordinator(firstHost, farm.Url);
        RenderFarmProcess node = farm.Node([.. network.Member(network.NewHost(), Ports.Next()), "--join", first.Address]);
        await farm.NodesAsync(node);
        RenderFarmProcess second = Coordinator(secondHost, secondUrl);
        farm.Use(TestFarm.Connect(secondUrl));
        string job = await farm.SubmitAsync(TestScene.Room);
        await farm.MidwayAsync(job);

        // The first is alive, and clients still reach it, but it has lost the database and the cluster.
        network.Isolate(firstHost);
        await second.LogsAsync("In charge");
        using var http = new HttpClient();
        using HttpResponseMessage answer = await http.PostAsync(new Uri(farm.Url, $"v1/jobs/{job}/cancel"), null, Wait.Cancel);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.StatusCode);
        await farm.ExpectBitsAsync(job, TestScene.Room);

        network.Heal();
        await first.LogsAsync("Standing by");
        farm.Use(TestFarm.Connect(farm.Url));
        Assert.Equal(secondUrl.Port, (await farm.Client.FarmAsync(Wait.Cancel)).Coordinator.Port);

        // And back again, from a coordinator that wakes with no idea that it has been replaced.
        job = await farm.SubmitAsync(TestScene.Room);
        await farm.MidwayAsync(job);
        second.Freeze();
        await Wait.ForAsync(() => farm.Client.FarmAsync(Wait.Cancel), status => status.Coordinator.Port == farm.Http.Port);
        second.Unfreeze();

        await farm.ExpectBitsAsync(job, TestScene.Room);
        farm.Use(TestFarm.Connect(secondUrl));
        Assert.Equal(farm.Http.Port, (await farm.Client.FarmAsync(Wait.Cancel)).Coordinator.Port);

        RenderFarmProcess Coordinator(string host, Uri url)
        {
            var api = new HostPort(url.Host, url.Port);
            network.Relay(host, api.Port, api);
            return farm.Coordinator([
                .. network.Member(host, Ports.Next()), "--http", api, "--data", farm.NewFolder(), "--store", farm.Folder["store"],
                "--database", database.Via(network.Relay(host, Ports.Next().Port, database.Server))]);
        }
    }
}
