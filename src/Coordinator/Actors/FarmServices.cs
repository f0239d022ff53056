using Microsoft.Extensions.Logging;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Coordinator.Rendering;
using RenderFarm.Coordinator.Storage;

namespace RenderFarm.Coordinator.Actors;

/// <summary>What the coordinator's actors get from the process around them.</summary>
/// <param name="Api">Where nodes reach this coordinator's HTTP port.</param>
internal sealed record FarmServices(
    CoordinatorLease Lease, FolderBlobStore Store, JobIntake Intake, string ScratchFolder, Uri Api, TimeSpan Retention, ILogger Log);
