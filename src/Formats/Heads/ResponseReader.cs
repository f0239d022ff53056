using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Responses;

namespace RenderFarm.Formats.Heads;

/// <summary>
/// Reads a frequency response: an impulse response as WAV, or a table of hertz and decibels such as AutoEq and REW write.
/// </summary>
public static class ResponseReader
{
    /// <inheritdoc cref="FrequencyResponseReader.Read"/>
    public static Headphones Read(byte[] content, string name) => FrequencyResponseReader.Read(content, name);
}
