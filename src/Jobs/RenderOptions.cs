namespace RenderFarm.Jobs;

/// <summary>How a render uses this machine. None of it changes the result.</summary>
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

    /// <summary>Is told the share that is done, up to 1. It is called on the render threads, one at a time.</summary>
    public IProgress<double>? Progress { get; init; }
}
