using System.Text;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Formats.Tests;

public class WavTests
{
    /// <summary>Each holds +0.5 and then -0.25, or the nearest that its encoding has.</summary>
    [Theory]
    [InlineData(1, 8, "C060")]
    [InlineData(1, 16, "004000E0")]
    [InlineData(1, 24, "0000400000E0")]
    [InlineData(1, 32, "00000040000000E0")]
    [InlineData(3, 32, "0000003F000080BE")]
    [InlineData(3, 64, "000000000000E03F000000000000D0BF")]
    [InlineData(6, 8, "A535")]
    [InlineData(7, 8, "8F1F")]
    public void Every_encoding_is_read_plain_or_extensible(int tag, int bits, string hex)
    {
        foreach (bool extensible in new[] { false, true })
        {
            float[] samples = ReadAll(Open(Wav(tag, bits, 1, Convert.FromHexString(hex), extensible)));

            Assert.Equal([0.5, -0.25], samples.Select(x => (double)x), (a, b) => Math.Abs(a - b) <= (tag >= 6 ? 0.02 : 0));
        }
    }

    [Fact]
    public void Channels_are_mixed_or_picked()
    {
        byte[] stereo = Wav(1, 8, 2, [0xC0, 0x80, 0x80, 0x40]);

        Assert.Equal([0.25f, -0.25f], ReadAll(Open(stereo)));
        Assert.Equal([0, -0.5f], ReadAll(Open(stereo, 2)));
        Assert.Contains("no channel 3", Assert.Throws<InputException>(() => Open(stereo, 3)).Message);
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(0x7FFF_F000u)]
    [InlineData(uint.MaxValue)]
    public void A_length_that_a_pipe_left_unset_means_to_the_end(uint length)
    {
        byte[] file = Wav(1, 8, 1, [0xC0, 0x60]);
        BitConverter.GetBytes(length).CopyTo(file, 4);
        BitConverter.GetBytes(length).CopyTo(file, file.Length - 6);

        Assert.Equal([0.5f, -0.25f], ReadAll(Open(file)));
    }

    [Fact]
    public void A_bad_file_is_named_with_its_fault()
    {
        (byte[] File, string Cause)[] cases =
        [
            ([], "empty"), (Encoding.ASCII.GetBytes("these are only my notes"), "not WAV"), (Wav(1, 16, 1, []), "no samples"),
            (Wav(1, 16, 1, new byte[4000])[..3000], "truncated"), (Wav(3, 32, 1, Convert.FromHexString("000000000000C07F")), "NaN"),
            (Wav(2, 4, 1, new byte[64]), "convert it to plain WAV or FLAC"),
        ];

        Assert.All(cases, bad => Assert.Matches($"^take.wav: .*{bad.Cause}", Assert.Throws<InputException>(() => Open(bad.File)).Message));
    }

    [Theory]
    [InlineData(SampleEncoding.Float32, 0, null)]
    [InlineData(SampleEncoding.Pcm24, 0.5 / (1 << 23), null)]
    [InlineData(SampleEncoding.Pcm16, 0.5 / (1 << 15), null)]
    [InlineData(SampleEncoding.Float32, 1e-7, -1.0)]
    [InlineData(SampleEncoding.Pcm24, 2e-7, -1.0)]
    public void What_is_written_reads_back(SampleEncoding encoding, double maxError, double? normalize)
    {
        float[] samples = Measure.Noise(100_001, 1);
        using var stream = new MemoryStream();
        var writer = new WavWriter(stream, 44100, new OutputFormat(ChannelLayout.Omni, encoding, normalize));
        writer.Write(samples.AsSpan(0, 70_000));
        writer.Write(samples.AsSpan(70_000));
        OutputSummary summary = writer.Finish();
        double peak = samples.Max(Math.Abs), scale = normalize is null ? 1 : Math.Pow(10, -0.05) / peak;

        Signal read = Open(stream.ToArray());
        Assert.Equal((44100, 100_001, 100_001), (read.SampleRate, read.Length, summary.Frames));
        Assert.Equal(peak * scale, summary.Peak, 1e-6);
        Assert.Equal(stream.Length - 8, BitConverter.ToUInt32(stream.ToArray(), 4));
        Measure.Under(maxError, ReadAll(read).Zip(samples, (a, b) => Math.Abs(a - (b * scale))).Max());
    }

    [Fact]
    public void Integers_clip_and_do_not_wrap()
    {
        using var stream = new MemoryStream();
        var writer = new WavWriter(stream, 48000, new OutputFormat(ChannelLayout.Omni, SampleEncoding.Pcm16));
        writer.Write([1.5f, -3]);

        Assert.Equal(3, writer.Finish().Peak);
        Assert.Equal([32767 / 32768f, -1], ReadAll(Open(stream.ToArray())));
    }

    [Fact]
    public void Past_four_gigabytes_the_file_is_RF64_and_reads_back()
    {
        using var stream = new HeaderOnlyStream();
        var writer = new WavWriter(stream, 48000, new OutputFormat());
        var silence = new float[1 << 18];
        for (int i = 0; i < 4100; i++)
        {
            writer.Write(silence);
        }

        writer.Finish();
        stream.Position = 0;

        Assert.Equal("RF64", Encoding.ASCII.GetString(stream.Header, 0, 4));
        Assert.Equal(stream.Length - 8, BitConverter.ToInt64(stream.Header, 20));
        Assert.Equal(4100L << 20, BitConverter.ToInt64(stream.Header, 28));
        Assert.Equal(4100L << 17, AudioFile.Open(stream, "long.wav").Frames);
    }

    private static Recording Open(byte[] file, int? channel = null) =>
        new(AudioFile.Open(new MemoryStream(file), "take.wav"), "take.wav", channel);

    private static float[] ReadAll(Signal signal)
    {
        var samples = new float[signal.Length];
        signal.Read(0, samples);
        return samples;
    }

    private static byte[] Wav(int tag, int bits, int channels, byte[] data, bool extensible = false)
    {
        static byte[] Two(int value) => BitConverter.GetBytes((ushort)value);
        static byte[] Chunk(string id, byte[] body) => [.. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(body.Length), .. body];

        int frame = Math.Max(channels * bits / 8, 1);
        byte[] extension = extensible
            ? [22, 0, .. Two(bits), 0, 0, 0, 0, .. Two(tag), .. Convert.FromHexString("000000001000800000AA00389B71")]
            : [];
        byte[] format =
            [.. Two(extensible ? 0xFFFE : tag), .. Two(channels), .. BitConverter.GetBytes(8000),
                .. BitConverter.GetBytes(8000 * frame), .. Two(frame), .. Two(bits), .. extension];
        return Chunk("RIFF", [.. "WAVE"u8, .. Chunk("bext", new byte[10]), .. Chunk("fmt ", format), .. Chunk("data", data)]);
    }

    /// <summary>A file of any length that keeps only its first bytes.</summary>
    private sealed class HeaderOnlyStream : Stream
    {
        private long _length;

        public byte[] Header { get; } = new byte[256];

        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => true;

        public override long Length => _length;

        public override long Position { get; set; }

        private Span<byte> Kept => Header.AsSpan((int)Math.Min(Position, Header.Length));

        public override void Flush()
        {
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            Kept[..Math.Min(Kept.Length, count)].CopyTo(buffer.AsSpan(offset));
            Position += count;
            return count;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

        public override void SetLength(long value) => _length = value;

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            buffer[..Math.Min(Kept.Length, buffer.Length)].CopyTo(Kept);
            Position += buffer.Length;
            _length = Math.Max(_length, Position);
        }
    }
}
