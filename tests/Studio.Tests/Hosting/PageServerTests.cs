using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using RenderFarm.Formats;
using RenderFarm.Studio.Hosting;
using RenderFarm.Web;

namespace RenderFarm.Studio.Tests.Hosting;

public sealed class PageServerTests
{
    private readonly List<string> _log = [];

    [Fact]
    public async Task The_page_is_served_with_its_content_policy()
    {
        await using PageServer server = await StartAsync();
        using HttpResponseMessage page = await GetAsync(server, "");
        using HttpResponseMessage script = await GetAsync(server, "sample/main.js");

        Assert.Contains("<title>Sample</title>", await page.Content.ReadAsStringAsync(Wait.Cancel));
        Assert.StartsWith("default-src 'none'; script-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal("text/javascript", script.Content.Headers.ContentType!.MediaType);
    }

    [Theory]
    [InlineData("Host", "example.test", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://example.test", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden)]
    [InlineData("Sec-Fetch-Site", "same-origin", HttpStatusCode.OK)]
    [InlineData("Host", "localhost", HttpStatusCode.OK)]
    public async Task Only_the_page_itself_may_use_a_route(string header, string value, HttpStatusCode expected)
    {
        await using PageServer server = await StartAsync();
        using HttpResponseMessage response = await GetAsync(server, "answer", (header, value));

        Assert.Equal(expected, response.StatusCode);
    }

    [Theory]
    [InlineData("wrong", 422, "a.yaml:3: wrong.", 0)]
    [InlineData("nowhere", 404, "There is nothing at this address; the page is at /.", 0)]
    [InlineData("fault", 500, "This is a fault in RenderFarm; its terminal has the cause.", 1)]
    public async Task An_error_is_JSON_without_a_stack_trace(string route, int status, string detail, int logged)
    {
        await using PageServer server = await StartAsync();
        using HttpResponseMessage response = await GetAsync(server, route);
        JsonElement problem = await response.Content.ReadFromJsonAsync<JsonElement>(Wait.Cancel);

        Assert.Equal((status, detail, logged), ((int)response.StatusCode, problem.GetProperty("detail").GetString(), _log.Count));
    }

    [Fact]
    public async Task A_port_in_use_is_a_plain_error()
    {
        await using PageServer first = await StartAsync();
        InputException error = await Assert.ThrowsAsync<InputException>(() => StartAsync(first.Url.Port));

        Assert.StartsWith($"--http 127.0.0.1:{first.Url.Port}: cannot listen there (", error.Message);
    }

    private static async Task<HttpResponseMessage> GetAsync(PageServer server, string route, params (string Name, string Value)[] headers)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(server.Url, route));
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return await client.SendAsync(request, Wait.Cancel);
    }

    private Task<PageServer> StartAsync(int port = 0) => PageServer.StartAsync(
        new IPEndPoint(IPAddress.Loopback, port),
        app =>
        {
            app.MapEmbeddedPage(typeof(PageServerTests).Assembly, "sample");
            app.MapGet("/answer", () => "42");
            app.MapGet("/wrong", string () => throw new InputException("a.yaml:3: wrong."));
            app.MapGet("/fault", string () => throw new InvalidOperationException());
        },
        _log.Add);
}
