namespace RenderFarm.Jobs;

/// <summary>How a render uses this machine, which never changes the result, and which stretch of the result is wanted.</summary>
public sealed class RenderOptions
{
    /// <summary>How many threads render, the caller's included. Null is one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Threads), value, "A render needs at least one thread.");
    }

    /// <summary>The length of the pieces that the work is cut into, rounded up to whole blocks. Null suits it to the scene.</summary>
    public double? SegmentSeconds
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(SegmentSeconds), value, "A segment lasts a positive number of seconds.");
    }

    /// <summary>
    /// The scene time of the first sample to write; null for the start. The stretch has the whole's gains, and matches it within -70 dB.
    /// </summary>
    public double? FromSeconds { get; init; }

    /// <summary>The scene time at which to stop; null for the end.</summary>
    public double? ToSeconds { get; init; }

    /// <summary>Is told the share that is done, up to 1. It is called on the render threads, one at a time.</summary>
    public IProgress<double>? Progress { get; init; }
}
