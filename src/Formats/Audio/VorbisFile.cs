using NVorbis;

namespace RenderFarm.Formats.Audio;

/// <summary>Decodes Ogg Vorbis, with every stream of a chain in turn.</summary>
internal static class VorbisFile
{
    private const int LastPageFlag = 4;

    public static double Seconds(Stream stream)
    {
        double seconds = 0;
        ForEachStream(stream, reader => seconds += (double)reader.TotalSamples / reader.SampleRate);
        return seconds;
    }

    public static void Decode(Stream stream, DecodedAudio audio) => ForEachStream(
        stream, reader => audio.AddAll(reader.SampleRate, reader.Channels, buffer => reader.ReadSamples(buffer, 0, buffer.Length)));

    private static void ForEachStream(Stream stream, Action<VorbisReader> read)
    {
        RequireLastPage(stream);
        stream.Position = 0;
        using var reader = new VorbisReader(stream, closeOnDispose: false) { ClipSamples = false };
        for (int index = 0; index < reader.Streams.Count || reader.FindNextStream(); index++)
        {
            reader.SwitchStreams(index);
            read(reader);
        }
    }

    /// <summary>Ogg states no length, but flags its last page, which is never more than 64 kB.</summary>
    private static void RequireLastPage(Stream stream)
    {
        ReadOnlySpan<byte> end = stream.BytesAt(Math.Max(stream.Length - (1 << 16), 0), 1 << 16);
        ReadOnlySpan<byte> page = end[Math.Max(end.LastIndexOf("OggS\0"u8), 0)..];

        // A page is a header of 27 bytes, the last of which counts its segments; then their sizes; then the segments.
        bool isWhole = page.Length >= 27 && page.Length >= 27 + page[26]
            && page.Length >= 27 + page[26] + page.Slice(27, page[26]).ToArray().Sum(size => size);
        if (!isWhole || (page[5] & LastPageFlag) == 0)
        {
            throw new EndOfStreamException();
        }
    }
}
