using System.Text;

namespace RenderFarm.Formats.Audio;

/// <summary>Finds the samples of an AIFF or AIFC file.</summary>
internal static class AiffReader
{
    private const int CommonBytes = 18;
    private const int SoundHeaderBytes = 8;

    /// <exception cref="NotSupportedException">The samples are compressed.</exception>
    public static PcmFile Read(Stream stream, string name)
    {
        Chunk Find(string id) => Chunks.Of(stream, isBigEndian: true).FirstOrDefault(chunk => chunk.Id == id);
        (Chunk common, Chunk sound) = (Find("COMM"), Find("SSND"));
        if (common.Size < CommonBytes || common.Start + common.Size > stream.Length)
        {
            throw AudioProblems.DamagedHeader(name, "AIFF");
        }

        var fields = new BitReader(stream.BytesAt(common.Start, CommonBytes));
        int channels = (int)fields.Read(16);
        long statedFrames = fields.Read(32);
        int bits = (int)fields.Read(16);
        int sampleRate = ReadRate(ref fields);
        bool hasType = stream.BytesAt(8, 4).SequenceEqual("AIFC"u8) && common.Size >= CommonBytes + 4;
        string type = hasType ? Encoding.ASCII.GetString(stream.BytesAt(common.Start + CommonBytes, 4)) : "NONE";
        if (sound.Id is null || sound.Start + SoundHeaderBytes > stream.Length)
        {
            throw statedFrames == 0 ? AudioProblems.Empty(name) : AudioProblems.DamagedHeader(name, "AIFF");
        }

        var soundFields = new BitReader(stream.BytesAt(sound.Start, SoundHeaderBytes));
        long skippedBytes = SoundHeaderBytes + soundFields.Read(32);
        long blockBytes = soundFields.Read(32);
        long offset = sound.Start + skippedBytes;
        long soundBytes = Chunks.SoundBytes(stream, name, offset, Math.Max(sound.Size - skippedBytes, 0));
        if (LayoutOf(type, bits) is not { } layout || SampleDecoders.For(layout) is null)
        {
            throw new NotSupportedException($"it is AIFC of the type `{PlainText.Line(type)}` with {bits} bits, which is not read here");
        }

        if (channels < 1)
        {
            throw AudioProblems.DamagedHeader(name, "AIFF");
        }

        // The sound's chunk may be padded to a whole block, so the stated count is the one that holds.
        long heldFrames = soundBytes / (channels * layout.Bytes);
        long frames = statedFrames == 0 ? heldFrames : Math.Min(statedFrames, heldFrames);
        string?[] warnings =
        [
            Chunks.IsJoined(stream, isBigEndian: true) ? AudioProblems.Joined(name) : null,
            heldFrames - frames > 1 + blockBytes
                ? $"{name}: it states {frames} samples and holds {heldFrames}, and only those stated are heard; export it again."
                : null,
        ];
        return new PcmFile(stream, offset, frames, sampleRate, channels, layout) { Warnings = [.. warnings.OfType<string>()] };
    }

    /// <summary>The rate is a float of 80 bits. Old Macintosh rates such as 22,254.5 Hz are rounded to whole hertz.</summary>
    private static int ReadRate(ref BitReader fields)
    {
        const int ExponentBias = 16383;
        int exponent = (int)fields.Read(16) - ExponentBias;
        return (int)Math.Round(Math.ScaleB(fields.Read(48), exponent - 47));
    }

    /// <summary>Where the type implies a size, QuickTime states 16 bits all the same.</summary>
    private static SampleLayout? LayoutOf(string type, int bits) => type.ToLowerInvariant() switch
    {
        "none" or "twos" => new(SampleKind.Signed, (bits + 7) / 8, IsBigEndian: true),
        "sowt" => new(SampleKind.Signed, (bits + 7) / 8),
        "raw " => new(SampleKind.Unsigned, 1),
        "in24" => new(SampleKind.Signed, 3, IsBigEndian: true),
        "in32" => new(SampleKind.Signed, 4, IsBigEndian: true),
        "42ni" => new(SampleKind.Signed, 3),
        "23ni" => new(SampleKind.Signed, 4),
        "fl32" => new(SampleKind.Float, 4, IsBigEndian: true),
        "fl64" => new(SampleKind.Float, 8, IsBigEndian: true),
        "alaw" => new(SampleKind.ALaw, 1),
        "ulaw" => new(SampleKind.MuLaw, 1),
        _ => null,
    };
}
