using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using RenderFarm.Client.Bundles;
using RenderFarm.Coordinator.Ledger;
using RenderFarm.Formats;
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
        RepeatAsync(async () => await DeleteAsync(await _garbage.Reader.ReadAsync(stop), stop), TimeSpan.Zero, stop),
        RepeatAsync(() => SweepRunsAsync(stop), RunSweepInterval, stop),
        RepeatAsync(() => SweepInputsAsync(DateTime.UtcNow - UploadGrace, stop), InputSweepInterval, stop));

    public async Task SweepRunsAsync(CancellationToken stop)
    {
        // Folders first: a run is in the journal before it has any, so a new run cannot be taken for a dead one.
        Guid[] withParts = await store.RunsWithPartsAsync(stop);
        Guid[] withResults = await store.RunsWithResultsAsync(stop);
        IReadOnlyList<Job> jobs = await listJobs();
        IEnumerable<BlobScope> parts = withParts.Except(jobs.Where(job => !job.HasEnded).Select(job => job.Run.Id)).Select(BlobScope.Parts);
        IEnumerable<BlobScope> results = withResults.Except(jobs.Select(job => job.Run.Id)).Select(BlobScope.Result);
        foreach (BlobScope scope in parts.Concat(results))
        {
            await DeleteAsync(scope, stop);
        }
    }

    public async Task SweepInputsAsync(DateTime touchedBeforeUtc, CancellationToken stop)
    {
        HashSet<BlobId> wanted = [];
        foreach (BlobId scene in (await listJobs()).Select(job => job.Spec.Scene).Distinct())
        {
            wanted.Add(scene);
            try
            {
                wanted.UnionWith(SceneBundle.Parse(await store.ReadAllBytesAsync(BlobKey.Input(scene), stop)).Blobs);
            }
            catch (BlobLostException)
            {
                // Without its scene, a job has no use for its audio.
            }
        }

        if (isInCharge())
        {
            await store.DeleteInputsAsync(wanted, touchedBeforeUtc, stop);
        }
    }

    private Task DeleteAsync(BlobScope scope, CancellationToken stop) => isInCharge() ? store.DeleteAsync(scope, stop) : Task.CompletedTask;

    private async Task RepeatAsync(Func<Task> chore, TimeSpan interval, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await Task.Run(chore, stop);
            }
            catch (Exception error) when (error is UnauthorizedAccessException or InputException or StoreRefusalException)
            {
                log.LogWarning("Cannot clean the store: {Cause}", error.Message);
            }
            catch (Exception error) when (error is IOException or OperationCanceledException or Akka.Actor.AskTimeoutException)
            {
                // Typically an upload into a folder that was being deleted. The next sweep makes up for it.
                log.LogDebug(error, "Cleaning the store was interrupted.");
            }

            await Task.Delay(interval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
