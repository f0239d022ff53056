using System.Buffers;

namespace RenderFarm.Formats.Audio;

/// <summary>
/// Reads a FLAC file, or several that were joined. It is written here because the libraries that are to be had refuse 32 bits and
/// the finest Rice partitions, and stop without a word where the channels change.
/// </summary>
internal static class FlacReader
{
    /// <summary>The largest block, of eight channels of 32 bits, takes half of this when it is not compressed at all.</summary>
    private const int MaxFrameBytes = 4 << 20;

    private const int StreamInfoBytes = 34;
    private const int LastBlockFlag = 0x80;

    public static bool StartsAt(Stream stream, long position) => stream.BytesAt(position, 4).SequenceEqual("fLaC"u8);

    /// <summary>The length that the header states; 0 if it states none.</summary>
    public static double StatedSeconds(Stream stream) =>
        ReadHeader(stream, Id3Tags.Skip(stream, 0)) is { Rate: > 0 } header ? (double)header.Frames / header.Rate : 0;

    public static void Decode(Stream stream, DecodedAudio audio)
    {
        long position = Id3Tags.Skip(stream, 0);
        while (StartsAt(stream, position))
        {
            Header header = ReadHeader(stream, position);
            long framesBefore = audio.Frames;
            position = DecodeFrames(stream, header, audio);
            if (audio.Frames - framesBefore < header.Frames)
            {
                throw audio.Truncated((double)(framesBefore + header.Frames) / header.Rate);
            }

            position = Id3Tags.Skip(stream, position);
            if (header.Frames == 0 && position < stream.Length && !StartsAt(stream, position))
            {
                throw new InvalidDataException("what follows a frame is not FLAC");
            }
        }
    }

    private static Header ReadHeader(Stream stream, long start)
    {
        var info = new BitReader(stream.BytesAt(start + 8, StreamInfoBytes));

        // The least and the greatest sizes of blocks and of frames.
        info.Read(32);
        info.Read(48);
        int rate = (int)info.Read(20);
        info.Read(3);
        int bits = (int)info.Read(5) + 1;
        long frames = info.Read(36);

        long position = start + 4;
        for (bool isLast = false; !isLast;)
        {
            var block = new BitReader(stream.BytesAt(position, 4));
            isLast = block.Read(8) >= LastBlockFlag;
            position += 4 + block.Read(24);
        }

        return new Header(rate, bits, frames, position);
    }

    /// <returns>Where the frames end.</returns>
    private static long DecodeFrames(Stream stream, Header header, DecodedAudio audio)
    {
        var decoder = new FlacFrameDecoder(header.Rate, header.Bits);
        using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent((int)Math.Min(stream.Length, 2 * MaxFrameBytes));
        long position = header.End;
        ReadOnlySpan<byte> window = [];
        while (position < stream.Length)
        {
            if (window.Length < Math.Min(MaxFrameBytes, stream.Length - position))
            {
                stream.Position = position;
                window = buffer.Memory.Span[..stream.ReadAtLeast(buffer.Memory.Span, buffer.Memory.Length, throwOnEndOfStream: false)];
            }

            if (!FlacFrameDecoder.StartsFrame(window))
            {
                break;
            }

            int length = decoder.Decode(window, audio);
            window = window[length..];
            position += length;
        }

        return position;
    }

    /// <param name="Frames">0 if the length is not stated.</param>
    /// <param name="End">Where the first frame starts.</param>
    private readonly record struct Header(int Rate, int Bits, long Frames, long End);
}
