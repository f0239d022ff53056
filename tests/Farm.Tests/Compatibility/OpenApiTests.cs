using System.Net.Http.Json;
using System.Text.Json;
using RenderFarm.Farm.Tests.Api;
using RenderFarm.Farm.Tests.Harness;

namespace RenderFarm.Farm.Tests.Compatibility;

/// <summary>Each document here is the one that a release served. Clients may have been generated from it.</summary>
public sealed class OpenApiTests(SharedFarm shared) : IClassFixture<SharedFarm>
{
    [Theory]
    [InlineData("0.1.0.openapi.json")]
    public async Task Every_released_route_parameter_and_schema_is_still_there(string file)
    {
        JsonElement released = JsonElement.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Compatibility", file)));
        JsonElement served = await shared.Http.GetFromJsonAsync<JsonElement>("openapi/v1.json", Wait.Cancel);

        string[] promised = [.. Facts("", released)];
        Assert.Contains("/paths//v1/jobs/get/parameters/name = after", promised);
        Assert.Empty(promised.Except(Facts("", served)));
    }

    /// <summary>Every value with its path, but for the prose and the server's own address.</summary>
    private static IEnumerable<string> Facts(string path, JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject()
            .Where(field => field.Name is not ("summary" or "description" or "servers"))
            .SelectMany(field => Facts($"{path}/{field.Name}", field.Value)),
        JsonValueKind.Array => element.EnumerateArray().SelectMany(item => Facts(path, item)),
        _ => [$"{path} = {element}"],
    };
}
