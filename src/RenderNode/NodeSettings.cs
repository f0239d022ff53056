using RenderFarm.Jobs;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.RenderNode;

/// <param name="CacheBytes">The most that the node keeps on its disk between tasks.</param>
/// <param name="DrainTime">How long running tasks have to finish when the node is told to stop.</param>
public sealed record NodeSettings(MemberSettings Member, int Threads, long CacheBytes, TimeSpan DrainTime)
{
    /// <summary>Where a node in a process of its own serves its probes and metrics. Null opens no port.</summary>
    public HostPort? Http { get; init; }

    internal int Engine { get; init; } = Acoustics.Engine.Version;

    internal Func<string> RenderProbe { get; init; } = () => ProbeRender.Hash;
}
