using RenderFarm.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Scheduling;

/// <summary>The bits that this coordinator makes, which all of its nodes must make too.</summary>
/// <param name="Probe">Its <see cref="ProbeRender.Hash"/>.</param>
internal sealed record EngineIdentity(int Version, string Probe)
{
    /// <returns>Why the node may not work for this coordinator, or null.</returns>
    public string? Check(NodeProfile node)
    {
        if (node.Engine != Version)
        {
            return $"The node at {node.Address} has engine version {node.Engine} and the farm has {Version}, so its "
                + "samples would differ. Run the same release of RenderFarm on every member.";
        }

        if (node.Probe == Probe)
        {
            return null;
        }

        return $"The node at {node.Address} renders the probe scene to other bits than the coordinator does "
            + $"({node.Probe ?? "no hash"}, not {Probe}). Run the same build on every member, with the same C library, on "
            + "processors that agree on fused multiply-add.";
    }
}
