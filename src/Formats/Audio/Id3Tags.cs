namespace RenderFarm.Formats.Audio;

/// <summary>Taggers put these before and after FLAC as well as MP3, and so between files that were joined.</summary>
internal static class Id3Tags
{
    private const int Version1Bytes = 128;
    private const int HeaderBytes = 10;
    private const int FooterFlag = 0x10;

    /// <summary>The position after whatever tags start at this one.</summary>
    public static long Skip(Stream stream, long position)
    {
        while (LengthOf(stream.BytesAt(position, HeaderBytes)) is > 0 and var length)
        {
            position += length;
        }

        return position;
    }

    private static int LengthOf(ReadOnlySpan<byte> head)
    {
        if (head.Length < HeaderBytes || !head.StartsWith("ID3"u8))
        {
            return head.StartsWith("TAG"u8) ? Version1Bytes : 0;
        }

        // The length has seven bits to a byte.
        int body = (head[6] << 21) + (head[7] << 14) + (head[8] << 7) + head[9];
        return HeaderBytes + body + ((head[5] & FooterFlag) == 0 ? 0 : HeaderBytes);
    }
}
