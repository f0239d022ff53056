using System.Net;
using System.Text;
using System.Text.Json;
using RenderFarm.Client.Contracts;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Farm.Tests.Operations;

public sealed class MetricsTests : IDisposable
{
    private readonly TestFarm _farm = new();
    private readonly HttpClient _http = new();

    public void Dispose()
    {
        _http.Dispose();
        _farm.Dispose();
    }

    [Fact]
    public async Task Metrics_probes_and_logs_follow_a_job_from_the_queue_to_its_end()
    {
        HostPort probes = Ports.Next();
        RenderFarmProcess node = _farm.Node("--http", probes, "--log-format", "json");
        await node.LogsAsync("Joining");
        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable), await ProbeAsync(probes));
        node.Freeze();

        RenderFarmProcess coordinator = _farm.Coordinator("--log-format", "json");
        string job = await _farm.SubmitAsync(TestScene.Crowd.Named("a\n\"b\".yaml"), segment: 0.2);
        long tasks = (await _farm.JobAsync(job)).TasksTotal;
        Scrape waiting = await ScrapeAsync(_farm.Http, page => page.Sum("renderfarm_tasks_queued") == tasks);
        Assert.Equal((1, 0), (waiting.Sum("renderfarm_jobs", "queued"), waiting.Sum("renderfarm_nodes")));

        node.Unfreeze();
        await _farm.EndOfAsync(job);
        Scrape farm = await ScrapeAsync(_farm.Http, page => page.Sum("renderfarm_jobs", "done") == 1);
        Scrape own = await ScrapeAsync(probes, _ => true);
        await Wait.ForAsync(() => ProbeAsync(probes), answers => answers == (HttpStatusCode.OK, HttpStatusCode.OK));
        Assert.All(farm.Series.Keys.Concat(own.Series.Keys), name => Assert.StartsWith("renderfarm_", name));
        Assert.Equal(
            (0, 1, 1), (farm.Sum("renderfarm_tasks_queued"), farm.Sum("renderfarm_nodes", "active"), farm.Sum("renderfarm_in_charge")));
        Assert.Equal(1, farm.Sum("renderfarm_audio_rendered_seconds_total"), tolerance: 1e-9);
        Assert.Equal((tasks, tasks), (farm.Sum("renderfarm_tasks_total", "done"), farm.Sum("renderfarm_task_duration_seconds_count")));
        Assert.Equal((await _farm.NodesAsync(node))[0].TasksByKind.Mix, own.Sum("renderfarm_node_tasks_total", "mix", "done"));
        Assert.Equal(
            own.Sum("renderfarm_node_task_duration_seconds_sum"), farm.Sum("renderfarm_task_duration_seconds_sum"), tolerance: 1e-6);
        Assert.True(own.Sum("renderfarm_node_busy_seconds_total") >= own.Sum("renderfarm_node_task_duration_seconds_sum", "early"));

        string endless = await _farm.SubmitAsync(TestScene.Endless, segment: 1);
        await _farm.MidwayAsync(endless);
        node.Kill();
        await ScrapeAsync(_farm.Http, page => page.Sum("renderfarm_tasks_total", "node_lost") > 0 && page.Sum("renderfarm_nodes") == 0);

        string[] messages = [.. $"{coordinator.Log}\n{node.Log}".Split('\n')
            .Select(line => $"{JsonDocument.Parse(line).RootElement.GetProperty("Message")}")];
        Assert.Contains($"Job {job} submitted: a\n\"b\".yaml, {tasks} task(s).", messages);
    }

    [Fact]
    public async Task Metrics_are_pushed_to_a_collector_and_a_drained_coordinator_stays_in_charge()
    {
        using var collector = new HttpListener { Prefixes = { $"http://{Ports.Next()}/" } };
        collector.Start();
        _farm.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Prefixes.Single();
        _farm.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        _farm.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = "1000";
        RenderFarmProcess coordinator = _farm.Coordinator("--threads", 1);
        await _farm.NodesAsync(coordinator);

        // The first pushes may date from before the coordinator's own node had started.
        Assert.Contains("renderfarm-coordinator", await Wait.ForAsync(NextPushAsync, body => body.Contains("renderfarm.node.threads")));

        await _farm.Command("console", "node", "drain", "-a", coordinator.Address).ExpectAsync(0);
        await _farm.NodesAsync(nodes => nodes is []);
        Assert.Equal(JobState.Queued, (await _farm.JobAsync(await _farm.SubmitAsync(TestScene.Short))).State);

        async Task<string> NextPushAsync()
        {
            HttpListenerContext push = await collector.GetContextAsync().WaitAsync(Wait.Limit, Wait.Cancel);
            using HttpListenerResponse response = push.Response;
            using var body = new StreamReader(push.Request.InputStream, Encoding.Latin1);
            Assert.Equal("/v1/metrics", push.Request.RawUrl);
            return await body.ReadToEndAsync(Wait.Cancel);
        }
    }

    private Task<Scrape> ScrapeAsync(HostPort server, Func<Scrape, bool> holds) =>
        Wait.ForAsync(async () => new Scrape(await _http.GetStringAsync($"http://{server}/metrics", Wait.Cancel)), holds);

    private async Task<(HttpStatusCode Live, HttpStatusCode Ready)> ProbeAsync(HostPort server) => (
        (await _http.GetAsync($"http://{server}/health/live", Wait.Cancel)).StatusCode,
        (await _http.GetAsync($"http://{server}/health/ready", Wait.Cancel)).StatusCode);
}
