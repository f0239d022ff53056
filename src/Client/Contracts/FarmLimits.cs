using RenderFarm.Formats.Scenes;

namespace RenderFarm.Client.Contracts;

/// <summary>What a farm refuses to take. <see cref="SceneLimits"/> holds on a farm too.</summary>
public static class FarmLimits
{
    public const int TasksPerJob = 1_000_000;

    /// <summary>Jobs on record, ended ones included.</summary>
    public const int Jobs = 100_000;

    /// <summary>Priorities run from minus this to plus this.</summary>
    public const int Priority = 1_000;

    /// <summary>One track, HRTF set or scene bundle. Audio goes up in small chunks and has no limit of its own.</summary>
    public const int InputBytes = SceneLimits.FileBytes;

    /// <summary>One output of one task.</summary>
    public const long PartBytes = 64L << 30;

    /// <summary>The body of any request other than a blob.</summary>
    public const int RequestBytes = 1 << 20;

    /// <summary>Entries in one page of a listing, or in one question about blobs.</summary>
    public const int PageSize = 1_000;

    /// <summary>What a member keeps for the console of its log, and of the cluster's events.</summary>
    public const int LogLines = 1_000;

    public const int ActorsShown = 10_000;
}
