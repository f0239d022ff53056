namespace RenderFarm.Formats.Audio;

/// <summary>What was written.</summary>
/// <param name="Peak">The greatest magnitude, with 1 as full scale, before any clipping to an integer encoding.</param>
public sealed record OutputSummary(long Frames, int Channels, int SampleRate, double Peak);
