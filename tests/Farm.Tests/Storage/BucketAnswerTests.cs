using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Amazon.Runtime;
using RenderFarm.Farm.Tests.Harness;
using RenderFarm.Storage;
using RenderFarm.Storage.S3;

namespace RenderFarm.Farm.Tests.Storage;

/// <summary>Answers that real services give and a test server does not.</summary>
public sealed class BucketAnswerTests : IDisposable
{
    private static readonly BlobKey Key = BlobKey.Input(BlobId.Of([1]));

    private readonly HttpListener _service = new() { Prefixes = { $"http://{Ports.Next()}/" } };
    private readonly ConcurrentQueue<string> _methods = [];
    private readonly S3Bucket _bucket;

    public BucketAnswerTests()
    {
        _service.Start();
        _bucket = new(new S3Location("bucket", "", "us-east-1", new(_service.Prefixes.Single())), new BasicAWSCredentials("a", "b"));
    }

    public void Dispose()
    {
        _bucket.Dispose();
        _service.Close();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300_000)]
    public async Task An_object_that_no_longer_matches_its_ETag_is_lost_and_not_waited_for(int length)
    {
        _ = AnswerAsync(200, () => new byte[length]);

        await Assert.ThrowsAsync<BlobLostException>(() => new S3Blobs(_bucket).ReadAllBytesAsync(Key, Wait.Cancel));
        Assert.Equal(["GET", "GET", "DELETE"], _methods);
    }

    [Fact]
    public async Task An_object_that_is_damaged_on_the_way_is_left_alone()
    {
        _ = AnswerAsync(200, () => [(byte)(10 + _methods.Count)]);

        await Assert.ThrowsAsync<IOException>(() => new S3Blobs(_bucket).ReadAllBytesAsync(Key, Wait.Cancel));
        Assert.Equal(["GET", "GET"], _methods);
    }

    [Theory]
    [InlineData(503, "SlowDown", typeof(StoreUnavailableException), "out of reach")]
    [InlineData(507, "XMinioStorageFull", typeof(StoreFullException), "is full")]
    [InlineData(403, "QuotaExceeded", typeof(StoreFullException), "is full")]
    [InlineData(403, "AccessDenied", typeof(StoreRefusalException), "check its credentials")]
    [InlineData(400, "ExpiredToken", typeof(StoreRefusalException), "check its credentials")]
    [InlineData(400, "AuthorizationHeaderMalformed", typeof(StoreRefusalException), "set AWS_REGION")]
    [InlineData(400, "EntityTooLarge", typeof(IOException), "refuses a request")]
    public async Task A_refusal_is_waited_out_or_not_by_its_kind(int status, string code, Type expected, string message)
    {
        _ = AnswerAsync(status, () => Encoding.UTF8.GetBytes($"<Error><Code>{code}</Code><Message>No.</Message></Error>"));

        Exception error =
            await Assert.ThrowsAsync(expected, () => new S3Blobs(_bucket).WriteAsync(Key, new MemoryStream([1]), Wait.Cancel));
        Assert.Contains(message, error.Message);
    }

    private async Task AnswerAsync(int status, Func<byte[]> body)
    {
        while (true)
        {
            HttpListenerContext call = await _service.GetContextAsync();
            _methods.Enqueue(call.Request.HttpMethod);
            await call.Request.InputStream.CopyToAsync(Stream.Null);
            call.Response.StatusCode = status;
            call.Response.Headers["ETag"] = $"\"{new string('0', 32)}\"";
            call.Response.Close(call.Request.HttpMethod == "DELETE" ? [] : body(), willBlock: true);
        }
    }
}
