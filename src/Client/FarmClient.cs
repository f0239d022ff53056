using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Storage;

namespace RenderFarm.Client;

/// <summary>Version 1 of the HTTP API, for the command line and for nodes. Calls throw as <see cref="FarmConnection"/> says.</summary>
public sealed partial class FarmClient(FarmConnection connection) : IBlobStore
{
    private static readonly TimeSpan IdleTimeout = TimeSpan.FromSeconds(20);

    /// <summary>For calls before whose answer the coordinator reads a scene or verifies a whole result.</summary>
    private static readonly TimeSpan LongIdleTimeout = TimeSpan.FromMinutes(2);

    public Task<FarmStatus> FarmAsync(CancellationToken cancel) => GetAsync("v1/farm", ApiJson.Default.FarmStatus, cancel);

    public Task<IReadOnlyList<NodeStatus>> NodesAsync(CancellationToken cancel) =>
        GetAsync("v1/nodes", ApiJson.Default.IReadOnlyListNodeStatus, cancel);

    public Task<JobStatus> JobAsync(string id, CancellationToken cancel) => GetAsync(JobRoute(id), ApiJson.Default.JobStatus, cancel);

    public async Task<IReadOnlyList<JobStatus>> JobsAsync(CancellationToken cancel)
    {
        List<JobStatus> jobs = [];
        for (long? after = 0; after is not null;)
        {
            JobPage page = await GetAsync($"v1/jobs?after={after}", ApiJson.Default.JobPage, cancel);
            jobs.AddRange(page.Jobs);
            after = page.Next;
        }

        return jobs;
    }

    /// <summary>Uploads what the farm lacks, and submits the scene.</summary>
    public Task<JobStatus> SubmitAsync(string id, SceneUpload upload, double? segmentSeconds, int priority, CancellationToken cancel) =>
        SubmitAsync(id, upload, new JobRequest(upload.Scene, segmentSeconds, priority), cancel);

    /// <summary>Uploads what the farm lacks, and submits the scene or the recipe.</summary>
    public async Task<JobStatus> SubmitAsync(string id, SceneUpload upload, JobRequest request, CancellationToken cancel)
    {
        for (int attempt = 1; ; attempt++)
        {
            await UploadAsync(upload, cancel);
            try
            {
                return await SubmitAsync(id, request, cancel);
            }
            catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.InputsMissing && attempt < 5)
            {
                // The farm has found its copy of an input corrupt, and now knows that it lacks it.
            }
        }
    }

    /// <summary>Uploads the blobs that the farm lacks.</summary>
    /// <returns>The number of bytes sent.</returns>
    public async Task<long> UploadAsync(SceneUpload upload, CancellationToken cancel)
    {
        long sentBytes = 0;
        foreach (BlobId[] batch in upload.Blobs.Keys.Chunk(FarmLimits.PageSize))
        {
            foreach (BlobId id in await MissingInputsAsync(batch, cancel))
            {
                using var content = new MemoryStream(upload.Blobs[id]());
                await WriteAsync(BlobKey.Input(id), content, cancel);
                sentBytes += content.Length;
            }
        }

        return sentBytes;
    }

    public async Task<IReadOnlyList<BlobId>> MissingInputsAsync(IReadOnlyList<BlobId> blobs, CancellationToken cancel)
    {
        BlobList missing = await connection.CallAsync(
            HttpMethod.Post, "v1/blobs/missing", _ => JsonContent.Create(new BlobList(blobs), ApiJson.Default.BlobList),
            Json(ApiJson.Default.BlobList), IdleTimeout, cancel);
        return missing.Blobs;
    }

    /// <summary>Returns once the job is in the journal. The same id and request again make no second job.</summary>
    public Task<JobStatus> SubmitAsync(string id, JobRequest request, CancellationToken cancel) => connection.CallAsync(
        HttpMethod.Put, JobRoute(id), _ => JsonContent.Create(request, ApiJson.Default.JobRequest),
        Json(ApiJson.Default.JobStatus), LongIdleTimeout, cancel);

    public Task<JobStatus> ControlAsync(string id, JobAction action, CancellationToken cancel) => connection.CallAsync(
        HttpMethod.Post, $"{JobRoute(id)}/{action.Word()}", _ => null,
        Json(ApiJson.Default.JobStatus), action == JobAction.Retry ? LongIdleTimeout : IdleTimeout, cancel);

    public Task<JobStatus> PrioritizeAsync(string id, int priority, CancellationToken cancel) => connection.CallAsync(
        HttpMethod.Put, $"{JobRoute(id)}/priority", _ => JsonContent.Create(new PriorityRequest(priority), ApiJson.Default.PriorityRequest),
        Json(ApiJson.Default.JobStatus), IdleTimeout, cancel);

    /// <summary>A page of the ranges of a recipe's job, from the one that holds a clip.</summary>
    public Task<RangePage> RangesAsync(string id, int fromClip, int limit, CancellationToken cancel) =>
        GetAsync($"{JobRoute(id)}/ranges?fromClip={fromClip}&limit={limit}", ApiJson.Default.RangePage, cancel);

    public Task ChangeRangeAsync(string id, int range, RangeAction action, CancellationToken cancel) => connection.CallAsync(
        HttpMethod.Post, $"{JobRoute(id)}/ranges/{range}/{action.Word()}", _ => null, IgnoreAsync, IdleTimeout, cancel);

    public Task DeleteAsync(string id, CancellationToken cancel) =>
        connection.CallAsync(HttpMethod.Delete, JobRoute(id), _ => null, IgnoreAsync, IdleTimeout, cancel);

    /// <summary>Writes a job's WAV file to an empty, seekable stream.</summary>
    public Task DownloadAsync(string id, JobResult result, Stream destination, CancellationToken cancel) =>
        DownloadAsync($"{JobRoute(id)}/result", result.Sha256, destination, LongIdleTimeout, cancel);

    /// <summary>Writes one of <see cref="JobResult.Files"/> to an empty, seekable stream.</summary>
    public Task DownloadAsync(string id, JobResult result, int file, Stream destination, CancellationToken cancel) =>
        DownloadAsync($"{JobRoute(id)}/files/{file}", result.Files![file].Sha256, destination, LongIdleTimeout, cancel);

    public async Task ReadAsync(BlobKey key, Stream destination, CancellationToken cancel)
    {
        try
        {
            await DownloadAsync($"v1/blobs/{key}", key.Id, destination, IdleTimeout, cancel);
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.NoSuchBlob)
        {
            throw new BlobLostException(key);
        }
    }

    public async Task WriteAsync(BlobKey key, Stream content, CancellationToken cancel)
    {
        try
        {
            await connection.CallAsync(
                HttpMethod.Put, $"v1/blobs/{key}", stall => new BlobContent(content, stall), IgnoreAsync, IdleTimeout, cancel);
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.StoreFull)
        {
            throw new StoreFullException(refusal.Message, refusal);
        }
    }

    private static string JobRoute(string id) =>
        JobIds.IsValid(id)
            ? $"v1/jobs/{id}"
            : throw new FarmRefusalException(HttpStatusCode.BadRequest, ProblemCodes.BadRequest, JobIds.Rule);

    private static Func<HttpContent, StallTimer, Task<T>> Json<T>(JsonTypeInfo<T> type) =>
        async (content, stall) => await content.ReadFromJsonAsync(type, stall.Token) ?? throw new JsonException();

    private static Task<bool> IgnoreAsync(HttpContent content, StallTimer stall) => Task.FromResult(true);

    private Task<T> GetAsync<T>(string route, JsonTypeInfo<T> type, CancellationToken cancel) =>
        connection.CallAsync(HttpMethod.Get, route, _ => null, Json(type), IdleTimeout, cancel);

    private async Task DownloadAsync(string route, BlobId expected, Stream destination, TimeSpan idleTimeout, CancellationToken cancel)
    {
        // The store verified the blob before it sent it, so a mismatch here happened on the way.
        for (int attempt = 0; attempt < 3; attempt++)
        {
            if (await connection.CallAsync(HttpMethod.Get, route, _ => null, SaveAsync, idleTimeout, cancel) == expected)
            {
                return;
            }
        }

        throw new IOException($"{route} arrived damaged three times; check the network and this machine's memory.");

        async Task<BlobId> SaveAsync(HttpContent content, StallTimer stall)
        {
            destination.SetLength(0);
            return await BlobCopy.HashedAsync(await content.ReadAsStreamAsync(stall.Token), destination, stall.Progressed, stall.Token);
        }
    }

    /// <summary>Unlike <see cref="StreamContent"/>, leaves the stream open for another attempt.</summary>
    private sealed class BlobContent(Stream content, StallTimer stall) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            content.Position = 0;
            return BlobCopy.HashedAsync(content, stream, stall.Progressed, stall.Token);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = content.Length;
            return true;
        }
    }
}
