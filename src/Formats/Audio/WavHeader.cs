using NAudio.Wave;

namespace RenderFarm.Formats.Audio;

internal static class WavHeader
{
    public static WaveFileReader Read(Stream stream, string name)
    {
        Span<byte> start = stackalloc byte[12];
        if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length || !start[8..].SequenceEqual("WAVE"u8))
        {
            throw new InputException(stream.Length == 0
                ? $"{name}: the file is empty; export it again."
                : $"{name}: this is not a WAV file; convert it to WAV.");
        }

        // A writer that could not seek back leaves the length as 0 or all ones, and RF64 always does.
        uint promised = BitConverter.ToUInt32(start[4..]);
        if (promised is not (0 or >= 0x7FFF_0000) && promised > stream.Length)
        {
            throw new InputException($"{name}: the file is truncated, at {stream.Length} of {promised + 8} bytes; copy or export it again.");
        }

        try
        {
            stream.Position = 0;
            return new WaveFileReader(stream);
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or IOException or ArgumentException or OverflowException or DivideByZeroException)
        {
            throw new InputException($"{name}: its WAV header is damaged ({error.Message}); export it again.", error);
        }
    }

    /// <summary>An extensible header keeps the plain format tag in the first bytes of a GUID.</summary>
    public static WaveFormatEncoding EncodingOf(WaveFormat format) => format switch
    {
        WaveFormatExtensible extensible => (WaveFormatEncoding)BitConverter.ToUInt16(extensible.SubFormat.ToByteArray()),
        WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraSize: >= 22 } raw => (WaveFormatEncoding)BitConverter.ToUInt16(raw.ExtraData, 6),
        _ => format.Encoding,
    };
}
