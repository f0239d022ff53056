namespace RenderFarm.Benchmarks.Simulation;

/// <summary>What one machine cannot measure about a farm. Every core is taken to be as fast as the one that was measured.</summary>
internal static class Assumed
{
    public const int ThreadsPerNode = 8;

    /// <summary>The coordinator's cores that hash and copy blobs. Scheduling and assembly have one more each.</summary>
    public const int StoreCores = 8;

    public const double CoordinatorGigabitsPerSecond = 10;
    public const double NodeGigabitsPerSecond = 1;
    public const double OneWaySeconds = 0.00025;

    /// <summary>A task takes its measured time, give or take this share, so that the nodes do not run in step.</summary>
    public const double TaskSpread = 0.1;

    public static string Description =>
        $"{ThreadsPerNode} threads and {NodeGigabitsPerSecond} Gbit/s a node; {StoreCores} cores for the store and "
        + $"{CoordinatorGigabitsPerSecond} Gbit/s at the coordinator; {1000 * OneWaySeconds} ms one way; "
        + $"task times within {100 * TaskSpread}%";

    public static double SecondsToSend(long bytes, double gigabitsPerSecond) => 8e-9 * bytes / gigabitsPerSecond;
}
