using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using RenderFarm.Studio.Editor;

namespace RenderFarm.Studio.Tests.Editor;

/// <summary>A studio on a free port of loopback, with its scene in a folder of its own.</summary>
internal sealed class RunningStudio : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private StudioServer? _server;

    private RunningStudio(string name) => Path = Folder[name];

    public TempFolder Folder { get; } = new();

    public string Path { get; }

    public Uri Url => _server!.Url;

    public string Saved => File.ReadAllText(Path);

    public static async Task<RunningStudio> StartAsync(string text, string name = "scene.yaml")
    {
        var studio = new RunningStudio(name);
        studio.Folder.Write(name, text);
        studio._server = await StudioServer.StartAsync(studio.Path, new IPEndPoint(IPAddress.Loopback, 0), studio._faults.Enqueue);
        return studio;
    }

    public async Task<(int Status, JsonElement Reply)> PostAsync(string route, object body, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(Url, $"api/{route}")) { Content = JsonContent.Create(body) };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using HttpResponseMessage response = await _client.SendAsync(request, Wait.Cancel);
        return ((int)response.StatusCode, await response.Content.ReadFromJsonAsync<JsonElement>(Wait.Cancel));
    }

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await _server!.DisposeAsync();
        Folder.Dispose();
        Assert.Empty(_faults);
    }
}
