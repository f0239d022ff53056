using System.Net;
using System.Net.Http.Json;
using RenderFarm.Studio.Hosting;
using RenderFarm.Studio.Listening;
using RenderFarm.Studio.Listening.Plans;

namespace RenderFarm.Studio.Tests.Listening;

/// <summary>A plan served in this process, with a client that does what the page would.</summary>
internal sealed class ServedRun(PageServer server, TestRun run, List<string> warnings) : IAsyncDisposable
{
    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Url };

    public Uri Url => server.Url;

    public PageState State => run.State;

    public List<string> Warnings => warnings;

    public string TrialRoute => $"runs/{State.Run}/trials/{State.Trial}";

    public static async Task<ServedRun> StartAsync(TestPlan plan, string path, string listener = "p1")
    {
        var warnings = new List<string>();
        var log = AnswerLog.Open(path, plan.Test, warnings.Add);
        var run = new TestRun(plan, log, listener, warnings.Add);
        log.Begin();
        var endpoint = new IPEndPoint(IPAddress.Loopback, 0);
        PageServer server = await PageServer.StartAsync(endpoint, app => TestRoutes.Map(app, run, () => { }), warnings.Add);
        return new ServedRun(server, run, warnings);
    }

    public Task<HttpResponseMessage> PostAsync(GivenAnswer answer, string? route = null) =>
        Client.PostAsJsonAsync($"{route ?? TrialRoute}/answer", answer, Wait.Cancel);

    /// <returns>The reply's JSON.</returns>
    public async Task<string> AnswerAsync(double? azimuth = null, string? choice = null)
    {
        using HttpResponseMessage response = await PostAsync(choice is null
            ? new GivenAnswer(1, 900, InsideHead: azimuth is null, azimuth, "level")
            : new GivenAnswer(3, 900, Choice: choice));
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        return await response.Content.ReadAsStringAsync(Wait.Cancel);
    }

    public ValueTask DisposeAsync()
    {
        Client.Dispose();
        return server.DisposeAsync();
    }
}
