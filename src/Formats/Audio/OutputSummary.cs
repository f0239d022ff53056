namespace RenderFarm.Formats.Audio;

/// <summary>What was written.</summary>
/// <param name="Peak">The greatest magnitude, with 1 as full scale, before any clipping to an integer encoding.</param>
public sealed record OutputSummary(long Frames, int Channels, int SampleRate, double Peak)
{
    /// <summary>The decibels by which normalising scaled the file; null if it was not normalised.</summary>
    public double? NormalizeGain { get; init; }

    /// <summary>By name, the decibels that met each source's level, before any normalising. Null if no source has a level.</summary>
    public IReadOnlyDictionary<string, double>? SourceGains { get; init; }
}
