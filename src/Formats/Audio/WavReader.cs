using System.Buffers.Binary;

namespace RenderFarm.Formats.Audio;

/// <summary>
/// Finds the samples of a WAV, RF64 or RIFX file. NAudio's reader trims a short file to fit without a word, stops at an unset
/// length and knows no RIFX.
/// </summary>
internal static class WavReader
{
    private const int Pcm = 1, Float = 3, ALaw = 6, MuLaw = 7, Extensible = 0xFFFE;
    private const int PlainFormatBytes = 16, ExtensibleFormatBytes = 40;

    /// <exception cref="NotSupportedException">The samples are compressed.</exception>
    public static PcmFile Read(Stream stream, string name)
    {
        bool isBigEndian = stream.BytesAt(0, 4).SequenceEqual("RIFX"u8);
        (Format format, long offset, long statedBytes) = ReadHeader(stream, name, isBigEndian);

        // A sample of 12 or 20 bits fills the top of whole bytes.
        int sampleBytes = (format.Bits + 7) / 8;
        SampleKind? kind = format.Tag switch
        {
            Pcm => sampleBytes == 1 ? SampleKind.Unsigned : SampleKind.Signed,
            Float => SampleKind.Float,
            ALaw => SampleKind.ALaw,
            MuLaw => SampleKind.MuLaw,
            _ => null,
        };
        long soundBytes = Chunks.SoundBytes(stream, name, offset, statedBytes);
        var layout = new SampleLayout(kind ?? default, sampleBytes, isBigEndian);
        if (kind is null || SampleDecoders.For(layout) is null)
        {
            throw new NotSupportedException($"it is WAV of format {format.Tag} with {format.Bits} bits, which is not read here");
        }

        if (format.Channels < 1 || format.FrameBytes != format.Channels * sampleBytes)
        {
            throw new InputException($"{name}: its WAV header is damaged; export it again.");
        }

        return new PcmFile(stream, offset, soundBytes / format.FrameBytes, format.SampleRate, format.Channels, layout)
        {
            ChannelMask = format.ChannelMask,
            Warnings = Chunks.IsJoined(stream, isBigEndian) ? [AudioProblems.Joined(name)] : [],
        };
    }

    private static (Format Format, long Offset, long Bytes) ReadHeader(Stream stream, string name, bool isBigEndian)
    {
        Format? format = null;
        Chunk? data = null;
        long? longSize = null;
        foreach (Chunk chunk in Chunks.Of(stream, isBigEndian))
        {
            if (chunk.Id == "data")
            {
                data ??= chunk;
            }
            else if (chunk.Id == "fmt ")
            {
                format = Format.Parse(stream.BytesAt(chunk.Start, (int)Math.Min(chunk.Size, ExtensibleFormatBytes)), isBigEndian);
            }
            else if (chunk.Id == "ds64" && BinaryPrimitives.TryReadInt64LittleEndian(stream.BytesAt(chunk.Start + 8, 8), out long size))
            {
                longSize = Math.Max(size, 0);
            }

            if (format is not null && data is { } found)
            {
                return (format, found.Start, found.Size == uint.MaxValue ? longSize ?? found.Size : found.Size);
            }
        }

        throw AudioProblems.DamagedHeader(name, "WAV");
    }

    private sealed record Format(int Tag, int Channels, int SampleRate, int FrameBytes, int Bits, int ChannelMask)
    {
        public static Format? Parse(ReadOnlySpan<byte> chunk, bool isBigEndian)
        {
            if (chunk.Length < PlainFormatBytes)
            {
                return null;
            }

            byte[] bytes = chunk.ToArray();
            int Field(int offset, int size)
            {
                IEnumerable<byte> field = bytes.Skip(offset).Take(size);
                return (isBigEndian ? field : field.Reverse()).Aggregate(0, (value, next) => (value << 8) | next);
            }

            // An extensible header keeps the plain format tag in the first field of a GUID.
            bool isExtensible = Field(0, 2) == Extensible && bytes.Length == ExtensibleFormatBytes;
            int tag = isExtensible ? Field(24, 4) & 0xFFFF : Field(0, 2);
            return new Format(tag, Field(2, 2), Field(4, 4), Field(12, 2), Field(14, 2), isExtensible ? Field(20, 4) : 0);
        }
    }
}
