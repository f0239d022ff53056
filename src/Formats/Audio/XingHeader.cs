using System.Buffers.Binary;

namespace RenderFarm.Formats.Audio;

/// <summary>What an encoder may state in a silent first frame of an MP3.</summary>
/// <param name="Frames">How many frames follow; 0 if that is not stated.</param>
/// <param name="TrimmedSamples">The encoder's delay and padding, which are no part of the recording.</param>
internal readonly record struct XingHeader(long Frames, int TrimmedSamples)
{
    /// <summary>With every field, and the extension that LAME and ffmpeg add.</summary>
    public const int MaxBytes = 144;

    /// <summary>The count of frames, the count of bytes, the seek table and the quality, each present if its flag is set.</summary>
    private static readonly int[] FieldBytes = [4, 4, 100, 4];

    public static XingHeader? Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 12 || !(bytes.StartsWith("Xing"u8) || bytes.StartsWith("Info"u8)))
        {
            return null;
        }

        int flags = bytes[7];
        long frames = (flags & 1) == 0 ? 0 : BinaryPrimitives.ReadUInt32BigEndian(bytes[8..]);
        int extension = 8 + FieldBytes.Where((_, field) => ((flags >> field) & 1) == 1).Sum();
        if (bytes.Length < extension + 24 || bytes[extension] == 0)
        {
            return new XingHeader(frames, 0);
        }

        var gaps = new BitReader(bytes[(extension + 21)..]);
        return new XingHeader(frames, (int)(gaps.Read(12) + gaps.Read(12)));
    }
}
