using Microsoft.Extensions.Logging;
using RenderFarm.Coordinator.Monitoring;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Coordinator.Rendering;
using RenderFarm.Coordinator.Storage;
using RenderFarm.Shared.Blobs;

namespace RenderFarm.Coordinator.Actors;

/// <summary>What the coordinator's actors get from the process around them.</summary>
/// <param name="Api">Where nodes reach this coordinator's HTTP port.</param>
internal sealed record FarmServices(
    CoordinatorLease Lease, FarmStore Store, string ScratchFolder, Uri Api, TimeSpan Retention, FarmMetrics Metrics, ILogger Log)
{
    public JobIntake Intake { get; } = new(Store);

    public StoreOutage StoreOutage { get; } = new(Log);
}
