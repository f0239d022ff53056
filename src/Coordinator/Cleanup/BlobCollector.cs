using System.Text;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using RenderFarm.Client.Bundles;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Formats;
using RenderFarm.Shared.Hosting;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Cleanup;

/// <summary>
/// Deletes blobs that no job needs: at once when the scheduler names them, and in sweeps for those that a crash or a
/// late upload left behind.
/// </summary>
/// <param name="listJobs">The jobs in the journal at the time of the call.</param>
/// <param name="isInCharge">A coordinator that has lost the lease no longer knows what is garbage.</param>
internal sealed class BlobCollector(FarmStore store, Func<Task<IReadOnlyList<Job>>> listJobs, Func<bool> isInCharge, ILogger log)
{
    /// <summary>The time that a client has between uploading an input and submitting a job that names it.</summary>
    private static readonly TimeSpan UploadGrace = TimeSpan.FromHours(1);

    private static readonly TimeSpan RunSweepInterval = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan InputSweepInterval = TimeSpan.FromMinutes(10);

    private readonly Channel<BlobScope> _garbage = Channel.CreateUnbounded<BlobScope>();

    public void Discard(BlobScope scope) => _garbage.Writer.TryWrite(scope);

    public Task RunAsync(CancellationToken stop) => Task.WhenAll(
        BackgroundWork.RepeatAsync("Deleting garbage", () => DeleteNextAsync(stop), TimeSpan.Zero, log, stop),
        BackgroundWork.RepeatAsync("Sweeping parts and results", () => SweepRunsAsync(stop), RunSweepInterval, log, stop),
        BackgroundWork.RepeatAsync(
            "Sweeping inputs", () => SweepInputsAsync(DateTime.UtcNow - UploadGrace, stop), InputSweepInterval, log, stop));

    public async Task SweepRunsAsync(CancellationToken stop)
    {
        // Folders first: a run is in the journal before it has any, so a new run cannot be taken for a dead one.
        Guid[] withParts = await store.RunsWithPartsAsync(stop);
        Guid[] withResults = await store.RunsWithResultsAsync(stop);
        IReadOnlyList<Job> jobs = await listJobs();
        IEnumerable<BlobScope> parts =
            withParts.Except(jobs.Where(job => job.KeepsParts).Select(job => job.Run.Id)).Select(BlobScope.Parts);
        IEnumerable<BlobScope> results = withResults.Except(jobs.Select(job => job.Run.Id)).Select(BlobScope.Result);
        foreach (BlobScope scope in parts.Concat(results))
        {
            await DeleteAsync(scope, stop);
        }
    }

    public async Task SweepInputsAsync(DateTime touchedBeforeUtc, CancellationToken stop)
    {
        HashSet<BlobId> wanted = [];
        foreach (Job job in (await listJobs()).DistinctBy(job => job.Spec.Scene))
        {
            wanted.Add(job.Spec.Scene);
            wanted.UnionWith(await InputsOfAsync(job, stop));
        }

        if (isInCharge())
        {
            await store.DeleteInputsAsync(wanted, touchedBeforeUtc, stop);
        }
    }

    /// <exception cref="IOException">The store will not give the scene's bytes, so no input is known to be garbage.</exception>
    private async Task<IEnumerable<BlobId>> InputsOfAsync(Job job, CancellationToken stop)
    {
        byte[] document;
        try
        {
            document = await store.ReadAllBytesAsync(BlobKey.Input(job.Spec.Scene), stop);
        }
        catch (BlobLostException)
        {
            // Only submitting the job again brings its scene back, and that uploads whatever else is missing.
            log.LogWarning("The scene of job {Job} is lost, so its audio is no longer kept for it.", job.Id);
            return [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"No input is deleted until the scene of job {job.Id} can be read. {error.Message}", error);
        }

        try
        {
            return SceneBundle.Parse(document).Blobs;
        }
        catch (InputException error)
        {
            log.LogWarning("Cannot read the scene of job {Job}, so every blob that it mentions is kept. {Cause}", job.Id, error.Message);
            return BlobId.FindAll(Encoding.UTF8.GetString(document));
        }
    }

    private async Task DeleteNextAsync(CancellationToken stop) => await DeleteAsync(await _garbage.Reader.ReadAsync(stop), stop);

    /// <summary>A scope that cannot be deleted must not shield those after it. The next sweep tries it again.</summary>
    private Task DeleteAsync(BlobScope scope, CancellationToken stop) => isInCharge()
        ? BackgroundWork.RunAsync($"Deleting {scope}", () => store.DeleteAsync(scope, stop), log, stop)
        : Task.CompletedTask;
}
