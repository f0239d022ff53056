namespace RenderFarm.Formats.Audio;

/// <summary>The two checksums of a FLAC frame (RFC 9639, sections 9.1.8 and 9.3).</summary>
internal static class FlacCrc
{
    private static readonly ushort[] HeaderTable = Table(0x07, 8);
    private static readonly ushort[] FrameTable = Table(0x8005, 16);

    public static int OfHeader(ReadOnlySpan<byte> bytes) => Of(bytes, HeaderTable, 8);

    public static int OfFrame(ReadOnlySpan<byte> bytes) => Of(bytes, FrameTable, 16);

    private static ushort[] Table(int polynomial, int width) => [.. Enumerable.Range(0, 256).Select(value =>
    {
        int crc = value << (width - 8);
        for (int bit = 0; bit < 8; bit++)
        {
            crc = ((crc << 1) ^ (crc >> (width - 1) == 1 ? polynomial : 0)) & ((1 << width) - 1);
        }

        return (ushort)crc;
    })];

    private static int Of(ReadOnlySpan<byte> bytes, ushort[] table, int width)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            crc = ((crc << 8) ^ table[(crc >> (width - 8)) ^ value]) & ((1 << width) - 1);
        }

        return crc;
    }
}
