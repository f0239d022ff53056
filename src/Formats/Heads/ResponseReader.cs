using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Formats.Responses;

namespace RenderFarm.Formats.Heads;

/// <summary>
/// Reads a frequency response: impulse responses as WAV or SOFA, a table of hertz and decibels such as AutoEq and REW write,
/// or the setting of an equaliser that corrects it.
/// </summary>
public static class ResponseReader
{
    /// <inheritdoc cref="FrequencyResponseReader.Read"/>
    public static Headphones Read(byte[] content, string name) => FrequencyResponseReader.Read(content, name);
}
