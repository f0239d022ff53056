using System.Text;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Audio;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Tests;

/// <summary>Two different chirps, left and right, encoded by ffmpeg. A chirp shows a shift of even one sample.</summary>
public sealed class AudioFormatTests : IDisposable
{
    private const int Rate = 44100, Frames = 3 * Rate;

    private readonly TempFolder _folder = new();
    private readonly float[][] _channels =
        [Samples(TestSignals.Sweep(Rate, Frames, 200, 3000)), Samples(TestSignals.Sweep(Rate, Frames, 2500, 300))];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("-f wav -c:a pcm_s24le -rf64 always -write_bext 1", -120)]
    [InlineData("-f aiff", -85)]
    [InlineData("-f aiff -c:a pcm_s24be", -120)]
    [InlineData("-f aiff -c:a pcm_s8", -35)]
    [InlineData("-f aiff -c:a pcm_s16le", -85)]
    [InlineData("-f aiff -c:a pcm_f32be", -120)]
    [InlineData("-f aiff -c:a pcm_f64be", -120)]
    [InlineData("-f aiff -c:a pcm_alaw", -33)]
    [InlineData("-f aiff -c:a pcm_mulaw", -33)]
    [InlineData("-f wav -c:a pcm_mulaw", -33)]
    [InlineData("-f flac", -120)]
    [InlineData("-f flac -frame_size 32768 -min_partition_order 8 -max_partition_order 8 -lpc_type cholesky", -120)]
    [InlineData("-f ogg -c:a libvorbis -q:a 8", -30)]
    [InlineData("-f mp3 -b:a 320k -metadata title=tagged", -30)]
    [InlineData("-f mp3 -q:a 2 -id3v2_version 0", -30)]
    public void A_format_is_known_by_its_content_and_read_in_time_with_no_other_program(string encoding, double maxErrorDb)
    {
        var clip = AudioClip.Read(Encode(encoding), "misnamed.wav", 2 * Frames);

        Assert.Equal((Rate, Frames), (clip.SampleRate, clip.Channels[0].Length));
        Assert.All(new[] { 0, 1 }, channel => Measure.Under(maxErrorDb, Measure.ErrorDb(clip.Channels[channel], _channels[channel])));
    }

    [Theory]
    [InlineData("-f aiff")]
    [InlineData("-f flac")]
    [InlineData("-f ogg -c:a libvorbis")]
    [InlineData("-f mp3")]
    [InlineData("-f wav -rf64 always")]
    public void A_truncated_file_is_named(string encoding)
    {
        byte[] file = Encode(encoding);

        foreach (int length in new[] { file.Length / 2, 60 })
        {
            Assert.Matches("^cut: .*(truncated|no samples)",
                Assert.Throws<InputException>(() => AudioClip.Read(file[..length], "cut", 2 * Frames)).Message);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void RIFX_has_its_high_bytes_first(int bytes)
    {
        static byte[] Big(int value, int length) => [.. BitConverter.GetBytes(value)[..length].Reverse()];
        byte[] format = [.. Big(1, 2), .. Big(1, 2), .. Big(Rate, 4), .. Big(Rate * bytes, 4), .. Big(bytes, 2), .. Big(8 * bytes, 2)];
        byte[] data = [.. Big(1 << ((8 * bytes) - 2), bytes), .. Big(-1 << ((8 * bytes) - 4), bytes)];
        byte[] chunks = [.. "WAVEfmt "u8, .. Big(16, 4), .. format, .. "data"u8, .. Big(data.Length, 4), .. data];

        Assert.Equal([0.5f, -0.125f], AudioClip.Read([.. "RIFX"u8, .. Big(chunks.Length, 4), .. chunks], "rifx.wav", 10).Channels[0]);
    }

    [Fact]
    public void In_QuickTimes_AIFC_the_compression_type_counts_and_not_the_sample_size()
    {
        byte[] file = Encode("-f aiff -c:a pcm_f32be");
        file[file.AsSpan().IndexOf("COMM"u8) + 15] = 16;

        Assert.Equal(_channels, AudioClip.Read(file, "float.aifc", 2 * Frames).Channels);
    }

    /// <summary>Without the header that states it, the encoder's delay of 1,105 samples stays in the sound.</summary>
    [Theory]
    [InlineData("-b:a 320k", "")]
    [InlineData("-q:a 0 -id3v2_version 0", "TAG")]
    public void An_MP3_needs_no_Xing_header(string encoding, string endTag)
    {
        byte[] tag = endTag == "" ? [] : Encoding.ASCII.GetBytes(endTag.PadRight(128, '\0'));
        float[] heard = AudioClip.Read([.. Encode($"-f mp3 -write_xing 0 {encoding}"), .. tag], "plain.mp3", 2 * Frames).Channels[0];

        Assert.InRange(heard.Length, Frames + 1105, Frames + (3 * 1152));
        Measure.Under(-30, Measure.ErrorDb(heard.Skip(1105).Take(Frames), _channels[0]));
    }

    [Theory]
    [InlineData("-f mp3 -b:a 320k", -30)]
    [InlineData("-f flac", -120)]
    [InlineData("-f ogg -c:a libvorbis -q:a 8", -30)]
    public void Joined_files_play_in_turn_and_a_change_of_rate_is_refused(string encoding, double maxErrorDb)
    {
        byte[] first = Encode(encoding);
        byte[] second = Encode($"-af pan=stereo|c0=c1|c1=c0 {encoding}");
        byte[] slower = Encode($"-ar 32000 {encoding}");

        float[] heard = AudioClip.Read([.. first, .. second], "joined", 3 * Frames).Channels[0];

        Assert.Equal(2 * Frames, heard.Length);
        Measure.Under(maxErrorDb, Measure.ErrorDb(heard, [.. _channels[0], .. _channels[1]]));
        Assert.Contains("32000", Assert.Throws<InputException>(() => AudioClip.Read([.. first, .. slower], "joined", 3 * Frames)).Message);
    }

    [Fact]
    public void FLAC_may_follow_an_ID3_tag_and_a_wrong_bit_in_it_is_found()
    {
        byte[] file = [.. "ID3"u8, 3, 0, 0, 0, 0, 1, 0, .. new byte[128], .. Encode("-f flac")];

        Measure.Under(-120, Measure.ErrorDb(AudioClip.Read(file, "tagged.flac", 2 * Frames).Channels[0], _channels[0]));
        file[file.Length / 2] ^= 1;
        Assert.StartsWith("tagged.flac: ", Assert.Throws<InputException>(() => AudioClip.Read(file, "tagged.flac", 2 * Frames)).Message);
    }

    /// <summary>One frame of 32,768 samples of 32 bits, each in a Rice partition of its own, with no prediction.</summary>
    [Fact]
    public void FLAC_may_have_32_bits_and_a_Rice_order_of_15()
    {
        int[] samples = [.. Enumerable.Range(0, 1 << 15).Select(i => (i - (1 << 14)) << 16)];
        static string Bits(long value, int count) => Convert.ToString(value, 2).PadLeft(64, '0')[^count..];
        static byte[] Bytes(string bits) => [.. bits.Chunk(8).Select(eight => Convert.ToByte(new string(eight).PadRight(8, '0'), 2))];
        static byte[] WithCrc(byte[] data, int width, int polynomial) => [.. data, .. Bytes(Bits(
            data.Aggregate(0, (crc, next) => Enumerable.Range(0, 8).Aggregate(
                crc ^ (next << (width - 8)), (value, _) => (value << 1) ^ (value >> (width - 1) == 1 ? polynomial : 0))),
            width))];
        string info = Bits(1 << 15, 16) + Bits(1 << 15, 16) + Bits(0, 48) + Bits(Rate, 20) + Bits(0, 3) + Bits(31, 5) + Bits(1 << 15, 36);
        string escaped = string.Concat(samples.Select(sample => "1111" + Bits(31, 5) + Bits(sample, 31)));
        byte[] frame = [.. WithCrc([0xFF, 0xF8, 0xF9, 0x0E, 0], 8, 0x107), .. Bytes("00010000" + "00" + "1111" + escaped)];
        byte[] file = [.. "fLaC"u8, 0x80, 0, 0, 34, .. Bytes(info), .. new byte[16], .. WithCrc(frame, 16, 0x18005)];

        Assert.Equal(samples.Select(sample => sample / 2147483648f), AudioClip.Read(file, "deep.flac", Frames).Channels[0]);
    }

    [Fact]
    public void IMA4_in_AIFC_goes_through_ffmpeg()
    {
        Encode("-f aiff -c:a adpcm_ima_qt");
        using var files = new DiskSceneFiles(_folder.Root);

        Measure.Under(-25, Measure.ErrorDb(Samples(files.OpenRecording("encoded", channel: 1))[..Frames], _channels[0]));
    }

    [Fact]
    public void Any_other_format_goes_through_ffmpeg_and_a_name_may_be_in_another_case()
    {
        Encode("-f wv");
        using var files = new DiskSceneFiles(_folder.Root);

        Measure.Under(-120, Measure.ErrorDb(Samples(files.OpenRecording(@".\ENCODED", channel: 2)), _channels[1]));
    }

    private static float[] Samples(Signal signal)
    {
        var samples = new float[signal.Length];
        signal.Read(0, samples);
        return samples;
    }

    private byte[] Encode(string encoding)
    {
        new AudioClip(_channels, Rate).Write(_folder["original.wav"]);
        Tools.Run(_folder, $"ffmpeg -v error -nostdin -y -i original.wav {encoding} encoded");
        return File.ReadAllBytes(_folder["encoded"]);
    }
}
