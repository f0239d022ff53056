using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace RenderFarm.Farm.Tests.Compatibility;

internal sealed record Operation(string Path, string Method, JsonNode Description)
{
    public string Id => $"{Description["operationId"]}";

    /// <summary>Encodes parameters as a generated client does. One that is required and not given is the word "none".</summary>
    public HttpRequestMessage Request(Dictionary<string, string> values, string? json)
    {
        string route = Path + "?";
        foreach (JsonNode? parameter in (Description["parameters"]?.AsArray() ?? []).Where(each => (bool?)each!["required"] == true))
        {
            string name = $"{parameter!["name"]}", value = Uri.EscapeDataString(values.GetValueOrDefault(name, "none"));
            route = $"{parameter["in"]}" == "path" ? route.Replace($"{{{name}}}", value) : $"{route}{name}={value}&";
        }

        return new(new HttpMethod(Method.ToUpperInvariant()), route.TrimEnd('?', '&'))
        {
            Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json"),
        };
    }
}

/// <summary>Calls the API, and holds each reply against the OpenAPI document that it serves.</summary>
internal sealed class DocumentedApi(HttpClient http, JsonNode document)
{
    public Operation[] Operations { get; } =
    [
        .. document["paths"]!.AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(method => new Operation(path.Key, method.Key, method.Value!))),
    ];

    public static async Task<DocumentedApi> LoadAsync(HttpClient http) =>
        new(http, (await http.GetFromJsonAsync<JsonNode>("openapi/v1.json", Wait.Cancel))!);

    /// <returns>The code is that of a problem.</returns>
    public async Task<(int Status, string? Code)> CallAsync(Operation operation, HttpRequestMessage request)
    {
        using HttpResponseMessage response = await http.SendAsync(request, Wait.Cancel);
        int status = (int)response.StatusCode;
        string body = await response.Content.ReadAsStringAsync(Wait.Cancel), call = $"{operation.Id} answers {status}";
        JsonNode replies = operation.Description["responses"]!;
        JsonNode? reply = replies[$"{status}"] ?? (status >= 400 ? replies["default"] : null);
        Assert.True(reply is not null && status != 500, $"{call}: {body}");
        if (reply["content"] is not { } content)
        {
            Assert.Empty(body);
            return (status, null);
        }

        string type = response.Content.Headers.ContentType?.MediaType ?? "";
        Assert.True(content[type] is not null, $"{call} with the type `{type}`.");
        if (!type.EndsWith("json", StringComparison.Ordinal))
        {
            return (status, null);
        }

        JsonNode? value = JsonNode.Parse(body);
        var options = new EvaluationOptions { OutputFormat = OutputFormat.List, RequireFormatValidation = true };
        EvaluationResults result = ClosedSchema(content[type]!["schema"]!).Evaluate(value, options);
        Assert.True(result.IsValid, $"{call} with {body}, against its schema: {JsonSerializer.Serialize(result)}");
        return (status, status >= 400 ? (string?)value!["code"] : null);
    }

    /// <summary>Replies are open to a later release's fields, but this release's must all be described.</summary>
    private JsonSchema ClosedSchema(JsonNode schema)
    {
        JsonNode root = schema.DeepClone(), named = document["components"]!["schemas"]!.DeepClone();
        foreach (JsonNode? each in named.AsObject().Select(entry => entry.Value).Where(each => each!["properties"] is not null))
        {
            each!["additionalProperties"] = false;
        }

        root["$schema"] = "https://json-schema.org/draft/2020-12/schema";
        root["$defs"] = named;
        return JsonSchema.FromText(root.ToJsonString().Replace("#/components/schemas/", "#/$defs/"));
    }
}
