using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using RenderFarm.Formats;

namespace RenderFarm.Storage.S3;

/// <summary>Where a store is in an S3-compatible service. It holds no secret: each process brings its own credentials.</summary>
/// <param name="Prefix">Empty, or ends in a slash.</param>
/// <param name="Endpoint">Null is Amazon's for the region.</param>
public sealed partial record S3Location(
    [property: JsonPropertyName("bucket")] string Bucket,
    [property: JsonPropertyName("prefix")] string Prefix,
    [property: JsonPropertyName("region")] string Region,
    [property: JsonPropertyName("endpoint")] Uri? Endpoint)
{
    public static bool IsUrl(string store) => store.Contains("://", StringComparison.Ordinal);

    /// <summary>Takes the region and the endpoint from the variables that Amazon's own tools read.</summary>
    /// <exception cref="InputException">The URL or a variable is wrong.</exception>
    public static S3Location Parse(string url)
    {
        // The URL is not quoted back, since people put credentials in URLs.
        if (Url().Match(url) is not { Success: true } parts)
        {
            throw new InputException(
                "--store is a folder or s3://BUCKET/PREFIX, in letters, digits, '.', '_' and '-'. Credentials go in AWS_ACCESS_KEY_ID "
                + "and AWS_SECRET_ACCESS_KEY, and a service other than Amazon's in AWS_ENDPOINT_URL.");
        }

        string prefix = parts.Groups["prefix"].Value.Trim('/');
        string region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION") ?? "us-east-1";
        return new S3Location(parts.Groups["bucket"].Value, prefix is "" ? "" : $"{prefix}/", region, Endpoint: null).FromHere();
    }

    /// <summary>The location as this process reaches it, which may be by another endpoint than the coordinator's.</summary>
    /// <exception cref="InputException">The endpoint's variable is wrong.</exception>
    public S3Location FromHere() => this with
    {
        Endpoint = EndpointIn("AWS_ENDPOINT_URL_S3") ?? EndpointIn("AWS_ENDPOINT_URL") ?? Endpoint,
    };

    public override string ToString() => $"s3://{Bucket}/{Prefix}".TrimEnd('/') + (Endpoint is null ? $" in {Region}" : $" at {Endpoint}");

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? text : null;

    private static Uri? EndpointIn(string name) => Variable(name) switch
    {
        null => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url is { Scheme: "http" or "https", UserInfo: "" } => url,
        _ => throw new InputException($"{name}: write the service's address as a URL with no login, such as https://s3.example.org."),
    };

    [GeneratedRegex(@"\As3://(?<bucket>[a-z0-9][a-z0-9._-]{1,61}[a-z0-9])(?<prefix>(/(?!\.\.?(/|\z))[A-Za-z0-9._-]+)*/?)\z")]
    private static partial Regex Url();
}
