using System.Text;
using NAudio.Wave;

namespace RenderFarm.Formats.Audio;

/// <summary>Uncompressed, interleaved samples somewhere in a stream, which can be read from any point.</summary>
internal sealed record PcmFile(
    Stream Stream, long Offset, long Frames, int SampleRate, int Channels, int SampleBytes, SampleDecoder Decode, bool IsFloat)
{
    /// <summary>A writer that cannot seek back leaves a length at 0, or at about the largest that it can be.</summary>
    private const long Unset = 0x7FFF_0000;

    public int FrameBytes => Channels * SampleBytes;

    /// <summary>A WAV file's dwChannelMask, or 0.</summary>
    public int ChannelMask { get; private init; }

    public static PcmFile OfFloats(Stream stream, int sampleRate, int channels) =>
        new(stream, 0, stream.Length / sizeof(float) / channels, sampleRate, channels,
            sizeof(float), SampleDecoders.For(WaveFormatEncoding.IeeeFloat, 32)!, true);

    /// <summary>The samples of a WAV or RF64 file; null if they are compressed.</summary>
    public static PcmFile? OfWav(Stream stream, string name)
    {
        (WaveFormat format, long offset, long promised) = ReadHeader(stream, name);
        WaveFormatEncoding encoding = EncodingOf(format);
        if (SampleDecoders.For(encoding, format.BitsPerSample) is not { } decode)
        {
            return null;
        }

        if (format.Channels < 1 || format.BlockAlign != format.Channels * format.BitsPerSample / 8)
        {
            throw new InputException($"{name}: its WAV header is damaged; export it again.");
        }

        long present = stream.Length - offset;
        if (promised > present && promised is < Unset or > uint.MaxValue)
        {
            throw new InputException(
                $"{name}: the file is truncated, with {present} of {promised} bytes of sound; copy or export it again.");
        }

        long frames = (promised == 0 ? present : Math.Min(promised, present)) / format.BlockAlign;
        return new PcmFile(stream, offset, frames, format.SampleRate, format.Channels,
            format.BitsPerSample / 8, decode, encoding == WaveFormatEncoding.IeeeFloat)
        {
            ChannelMask = format switch
            {
                WaveFormatExtensible extensible => (int)extensible.ChannelMask,
                WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraSize: >= 22 } raw =>
                    BitConverter.ToInt32(raw.ExtraData, 2),
                _ => 0,
            },
        };
    }

    /// <summary>Walks the chunks itself: NAudio's reader trims a short file to fit without a word, and stops at an unset length.</summary>
    private static (WaveFormat Format, long Offset, long Length) ReadHeader(Stream stream, string name)
    {
        var reader = new BinaryReader(stream);
        (WaveFormat? format, long? longLength) = (null, null);
        try
        {
            for (long next = 12; ;)
            {
                stream.Position = next;
                (string id, long size) = (Encoding.ASCII.GetString(reader.ReadBytes(4)), reader.ReadUInt32());
                next += 8 + size + (size % 2);
                switch (id)
                {
                    case "ds64":
                        reader.ReadInt64();
                        longLength = Math.Max(reader.ReadInt64(), 0);
                        break;
                    case "fmt " when size is >= 16 and <= 100:
                        format = WaveFormat.FromFormatChunk(reader, (int)size);
                        break;
                    case "data" when format is not null:
                        return (format, stream.Position, size == uint.MaxValue ? longLength ?? size : size);
                    case "\0\0\0\0":
                        throw new EndOfStreamException();
                }
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            throw new InputException($"{name}: its WAV header is truncated or damaged; copy or export it again.", error);
        }
    }

    /// <summary>An extensible header keeps the plain format tag in the first bytes of a GUID.</summary>
    private static WaveFormatEncoding EncodingOf(WaveFormat format) => format switch
    {
        WaveFormatExtensible extensible => (WaveFormatEncoding)BitConverter.ToUInt16(extensible.SubFormat.ToByteArray()),
        WaveFormatExtraData { Encoding: WaveFormatEncoding.Extensible, ExtraSize: >= 22 } raw =>
            (WaveFormatEncoding)BitConverter.ToUInt16(raw.ExtraData, 6),
        _ => format.Encoding,
    };
}
