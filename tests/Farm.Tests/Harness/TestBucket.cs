using Amazon.Runtime;
using RenderFarm.Storage.S3;

namespace RenderFarm.Farm.Tests.Harness;

/// <summary>An empty prefix in a bucket on this machine.</summary>
internal sealed class TestBucket : IDisposable
{
    private const string Variable = "RENDERFARM_TEST_S3";

    private readonly string[] _login;

    public TestBucket(long partBytes = 64 << 20)
    {
        string text = System.Environment.GetEnvironmentVariable(Variable) ?? "";
        Assert.SkipWhen(text is "", $"Needs {Variable}: http://KEY:SECRET@127.0.0.1:PORT/BUCKET of an S3 server. .ci/services starts one.");
        var url = new Uri(text);
        Assert.True(url.IsLoopback, $"{Variable} must be on loopback.");
        _login = url.UserInfo.Split(':');
        var location = new S3Location(url.AbsolutePath.Trim('/'), $"test/{Guid.NewGuid():N}/", "us-east-1", new($"http://{url.Authority}"));
        Objects = new S3Bucket(location, new BasicAWSCredentials(_login[0], _login[1])) { PartBytes = partBytes };
    }

    public S3Bucket Objects { get; }

    public string Url => $"s3://{Objects.Location.Bucket}/{Objects.Location.Prefix}";

    public Dictionary<string, string> Environment => new()
    {
        ["AWS_ACCESS_KEY_ID"] = _login[0],
        ["AWS_SECRET_ACCESS_KEY"] = _login[1],
        ["AWS_ENDPOINT_URL"] = $"{Objects.Location.Endpoint}",
    };

    public async Task<string[]> NamesAsync(string prefix = "") =>
        [.. await Objects.ListAsync(prefix, Wait.Cancel).Select(entry => entry.Name).ToListAsync(Wait.Cancel)];

    public async Task FlipABitAsync(string name)
    {
        using var content = new MemoryStream();
        await Objects.GetAsync(name, content, Wait.Cancel);
        content.GetBuffer()[content.Length / 2] ^= 0x10;
        await Objects.PutAsync(name, content, Wait.Cancel);
    }

    public void Dispose() => Objects.Dispose();
}
