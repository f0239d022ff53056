using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using RenderFarm.Farm.Tests.Harness;

namespace RenderFarm.Farm.Tests.Api;

/// <summary>One coordinator, which also renders, for all the tests of a class.</summary>
public class SharedFarm : IAsyncLifetime
{
    internal TestFarm Farm { get; } = new();

    internal RenderFarmProcess Coordinator { get; private protected set; } = null!;

    internal HttpClient Http { get; private protected set; } = new();

    public virtual async ValueTask InitializeAsync()
    {
        Coordinator = Farm.Coordinator("--threads", 1);
        Http.BaseAddress = Farm.Url;
        await Farm.NodesAsync(Coordinator);
    }

    public ValueTask DisposeAsync()
    {
        Http.Dispose();
        Farm.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    /// <returns>The problem's detail.</returns>
    internal async Task<string> ExpectProblemAsync(HttpRequestMessage request, HttpStatusCode status, string? code)
    {
        using HttpResponseMessage response = await Http.SendAsync(request, Wait.Cancel);
        Assert.Equal(status, response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        JsonElement problem = await response.Content.ReadFromJsonAsync<JsonElement>(Wait.Cancel);
        Assert.Equal((int)status, problem.GetProperty("status").GetInt32());
        Assert.Equal(code, problem.TryGetProperty("code", out JsonElement actual) ? actual.GetString() : null);
        return problem.TryGetProperty("detail", out JsonElement detail) ? detail.GetString()! : "";
    }
}
