using RenderFarm.Formats.Audio;

namespace RenderFarm.Jobs;

/// <param name="Path">Within the result's folder, with forward slashes.</param>
public sealed record RenderedFile(string Path, OutputSummary Summary);
