using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;

namespace RenderFarm.Reports;

/// <summary>Writes a compressed PNG. OxyPlot's own is not compressed, and a drawing of a model would take 3 MB.</summary>
internal static class Png
{
    /// <param name="pixels">Row by row, from the top.</param>
    public static byte[] Encode(OxyColor[] pixels, int width)
    {
        var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            foreach (OxyColor[] row in pixels.Chunk(width))
            {
                const byte NoFilter = 0;
                zlib.Write([NoFilter, .. row.SelectMany(pixel => new[] { pixel.R, pixel.G, pixel.B })]);
            }
        }

        // The header gives 8 bits for each of red, green and blue.
        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)(pixels.Length / width)), 8, 2, 0, 0, 0]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private static uint Crc32(byte[] bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return ~crc;
    }
}
