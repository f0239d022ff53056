using System.Buffers.Binary;
using System.Text;

namespace RenderFarm.Formats.Audio;

/// <param name="Start">Where its content starts.</param>
/// <param name="Size">As stated, which may be more than the file holds.</param>
internal readonly record struct Chunk(string Id, long Start, long Size);

/// <summary>WAV and AIFF files are both a header of 12 bytes and then chunks, each padded to an even length.</summary>
internal static class Chunks
{
    private const int FileHeaderBytes = 12;
    private const int HeaderBytes = 8;

    /// <summary>A writer that cannot seek back leaves a length at 0, or at about the largest that it can be.</summary>
    private const long Unset = 0x7F00_0000;

    public static IEnumerable<Chunk> Of(Stream stream, bool isBigEndian)
    {
        long position = FileHeaderBytes;
        while (At(stream, position, isBigEndian) is { Id: not "\0\0\0\0" } chunk)
        {
            yield return chunk;
            position = chunk.Start + chunk.Size + (chunk.Size % 2);
        }
    }

    /// <summary>How many bytes of sound there are, given where they start and how many are stated.</summary>
    /// <exception cref="InputException">Some are missing.</exception>
    public static long SoundBytes(Stream stream, string name, long start, long stated)
    {
        long present = Math.Max(stream.Length - start, 0);
        return stated > present && stated is < Unset or > uint.MaxValue
            ? throw AudioProblems.Truncated(name, $"{present} of {stated} bytes of sound")
            : stated == 0 ? present : Math.Min(stated, present);
    }

    /// <summary>Whether another file of the same kind starts where this one says that it ends.</summary>
    public static bool IsJoined(Stream stream, bool isBigEndian) =>
        At(stream, 0, isBigEndian) is { } file && At(stream, file.Start + file.Size, isBigEndian)?.Id == file.Id;

    private static Chunk? At(Stream stream, long position, bool isBigEndian)
    {
        ReadOnlySpan<byte> header = stream.BytesAt(position, HeaderBytes);
        if (header.Length < HeaderBytes)
        {
            return null;
        }

        uint size = isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(header[4..]) : BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        return new Chunk(Encoding.ASCII.GetString(header[..4]), position + HeaderBytes, size);
    }
}
