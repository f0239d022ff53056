namespace RenderFarm.Simulator;

/// <summary>The coordinator's link and the cores of its store, which all transfers of blobs share.</summary>
internal sealed class SimulatedNetwork(Timeline time, FarmModel model)
{
    public SharedResource LinkIn { get; } = new(time);

    public SharedResource LinkOut { get; } = new(time);

    public SharedResource StoreCores { get; } = new(time, model.StoreCores);

    /// <summary>The store checks a whole blob before it sends any of it.</summary>
    public Step Download(long bytes, SharedResource nodeLink) => Timeline.InTurn(
    [
        time.Wait(2 * model.OneWaySeconds),
        StoreCores.Use(model.BlobRead.SecondsFor(bytes)),
        Transfer(bytes, nodeLink, LinkOut, time.Wait(model.BlobWrite.SecondsFor(bytes))),
    ]);

    /// <summary>The node hashes a whole blob to name it, and the store hashes it again as it arrives.</summary>
    public Step Upload(long bytes, SharedResource nodeLink) => Timeline.InTurn(
    [
        time.Wait(model.BlobRead.SecondsFor(bytes) + (2 * model.OneWaySeconds)),
        Transfer(bytes, nodeLink, LinkIn, StoreCores.Use(model.BlobWrite.SecondsFor(bytes))),
    ]);

    private Step Transfer(long bytes, SharedResource nodeLink, SharedResource coordinatorLink, Step receiving) => Timeline.Together(
        nodeLink.Use(8e-9 * bytes / model.NodeGigabitsPerSecond),
        coordinatorLink.Use(8e-9 * bytes / model.CoordinatorGigabitsPerSecond),
        receiving);
}
