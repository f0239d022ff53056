using System.Numerics;

namespace RenderFarm.Formats.Audio;

/// <summary>Decodes FLAC frames (RFC 9639, section 9), and checks their checksums.</summary>
/// <param name="streamRate">With <paramref name="streamBits"/>, stands in where a frame does not state its own.</param>
internal sealed class FlacFrameDecoder(int streamRate, int streamBits)
{
    private const int LeftSide = 8, SideRight = 9, MidSide = 10;

    private static readonly int[] Rates = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];
    private static readonly int[] BitDepths = [0, 8, 12, -1, 16, 20, 24, 32];

    private long[] _planar = [];
    private float[] _interleaved = [];

    public static bool StartsFrame(ReadOnlySpan<byte> bytes) => bytes is [0xFF, 0xF8 or 0xF9, ..];

    /// <summary>Adds the frame that the bytes start with, and gives its length.</summary>
    /// <exception cref="InvalidDataException">The frame is damaged.</exception>
    /// <exception cref="EndOfStreamException">The bytes end inside it.</exception>
    public int Decode(ReadOnlySpan<byte> bytes, DecodedAudio audio)
    {
        var reader = new BitReader(bytes);
        (int frames, int rate, int assignment, int bits) = ReadHeader(ref reader);
        int channels = assignment < LeftSide ? assignment + 1 : 2;
        if (_planar.Length < channels * frames)
        {
            _planar = new long[channels * frames];
            _interleaved = new float[channels * frames];
        }

        for (int channel = 0; channel < channels; channel++)
        {
            bool isSide = (assignment, channel) is (LeftSide or MidSide, 1) or (SideRight, 0);
            FlacSubframe.Decode(ref reader, isSide ? bits + 1 : bits, _planar.AsSpan(channel * frames, frames));
        }

        reader.SkipToByte();
        if (FlacCrc.OfFrame(reader.BytesRead) != reader.Read(16))
        {
            throw new InvalidDataException("a frame fails its checksum");
        }

        if (assignment >= LeftSide)
        {
            ToLeftAndRight(assignment, _planar.AsSpan(0, frames), _planar.AsSpan(frames, frames));
        }

        audio.Add(rate, channels, Interleaved(channels, frames, bits));
        return reader.BytesRead.Length;
    }

    private static void ToLeftAndRight(int assignment, Span<long> first, Span<long> second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            (long a, long b) = (first[i], second[i]);

            // The mean has lost its last bit, which is that of the difference.
            long sum = (a << 1) | (b & 1);
            (first[i], second[i]) = assignment switch
            {
                LeftSide => (a, a - b),
                SideRight => (a + b, b),
                _ => ((sum + b) >> 1, (sum - b) >> 1),
            };
        }
    }

    private (int Frames, int Rate, int Assignment, int Bits) ReadHeader(ref BitReader reader)
    {
        reader.Read(16);
        int sizeCode = (int)reader.Read(4);
        int rateCode = (int)reader.Read(4);
        int assignment = (int)reader.Read(4);
        int bits = BitDepths[reader.Read(4) >> 1];

        // The frame's number is coded as UTF-8 would code it.
        int numberBytes = BitOperations.LeadingZeroCount(~((uint)reader.Read(8) << 24));
        reader.Read(8 * Math.Max(numberBytes - 1, 0));
        int frames = sizeCode switch
        {
            1 => 192,
            <= 5 => 144 << sizeCode,
            6 => (int)reader.Read(8) + 1,
            7 => (int)reader.Read(16) + 1,
            _ => 1 << sizeCode,
        };
        int rate = rateCode switch
        {
            0 or 15 => streamRate,
            12 => (int)reader.Read(8) * 1000,
            13 => (int)reader.Read(16),
            14 => (int)reader.Read(16) * 10,
            _ => Rates[rateCode],
        };
        return FlacCrc.OfHeader(reader.BytesRead) == reader.Read(8) && sizeCode > 0 && assignment <= MidSide && bits >= 0
            ? (frames, rate, assignment, bits == 0 ? streamBits : bits)
            : throw new InvalidDataException("a frame's header is not valid");
    }

    private ReadOnlySpan<float> Interleaved(int channels, int frames, int bits)
    {
        float scale = float.ScaleB(1, 1 - bits);
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<long> samples = _planar.AsSpan(channel * frames, frames);
            for (int i = 0; i < samples.Length; i++)
            {
                _interleaved[(i * channels) + channel] = samples[i] * scale;
            }
        }

        return _interleaved.AsSpan(0, channels * frames);
    }
}
