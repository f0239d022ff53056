namespace RenderFarm.Formats.Audio;

internal static class StreamBytes
{
    /// <summary>Some bytes from any place in a stream; fewer, or none, at its end.</summary>
    public static ReadOnlySpan<byte> BytesAt(this Stream stream, long position, int count)
    {
        var bytes = new byte[count];
        stream.Position = Math.Min(position, stream.Length);
        return bytes.AsSpan(0, stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false));
    }
}
