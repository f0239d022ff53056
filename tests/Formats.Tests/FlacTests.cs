using System.Security.Cryptography;
using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Audio;

namespace RenderFarm.Formats.Tests;

public sealed class FlacTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>The longest has frame numbers of three bytes.</summary>
    [Theory]
    [InlineData(1, 1, 48000, SampleEncoding.Pcm16)]
    [InlineData(2, 3, 44100, SampleEncoding.Pcm24)]
    [InlineData(3, 4096, 11025, SampleEncoding.Pcm24)]
    [InlineData(6, 50_001, 192000, SampleEncoding.Pcm24)]
    [InlineData(8, 40_961, 16000, SampleEncoding.Pcm16)]
    [InlineData(1, 8_500_000, 8000, SampleEncoding.Pcm16)]
    public void Ffmpeg_decodes_the_samples_of_the_WAV_file_and_their_checksum(int channels, int frames, int rate, SampleEncoding encoding)
    {
        var format = new OutputFormat(ChannelLayout.Microphones, encoding) { Microphones = MicrophoneArray.Circle(channels, 1) };
        float[] samples = Awkward(channels, frames);
        byte[] wav = Written(stream => new WavWriter(stream, rate, format), samples);
        byte[] flac = Written(stream => new FlacWriter(stream, rate, format), samples);
        File.WriteAllBytes(_folder["a.flac"], flac);

        string raw = encoding == SampleEncoding.Pcm16 ? "s16le" : "s24le";
        Tools.Run(_folder, $"ffmpeg -v error -err_detect crccheck+explode -i a.flac -f {raw} a.raw");
        byte[] decoded = File.ReadAllBytes(_folder["a.raw"]);
        using var converted = new MemoryStream();
        FlacWriter.FromWav(new MemoryStream(wav), converted, TestContext.Current.CancellationToken);

        Assert.Equal(samples.Length * (encoding == SampleEncoding.Pcm16 ? 2 : 3), decoded.Length);
        Assert.True(wav.AsSpan(wav.AsSpan().IndexOf("data"u8) + 8).StartsWith(decoded));
        Assert.Equal(CryptographicOperations.HashData(HashAlgorithmName.MD5, decoded), flac[26..42]);
        Assert.True(converted.ToArray().AsSpan().SequenceEqual(flac));
    }

    [Theory]
    [InlineData("stereo")]
    [InlineData("5.1")]
    [InlineData("7.1")]
    public void Both_formats_name_their_loudspeakers(string layout)
    {
        var format = new OutputFormat(ChannelLayout.Speakers) { Speakers = SpeakerLayout.BuiltIn[layout] };
        File.WriteAllBytes(_folder["a.wav"], Written(stream => new WavWriter(stream, 48000, format), Awkward(format.Channels, 9000)));
        File.WriteAllBytes(_folder["a.flac"], Written(stream => new FlacWriter(stream, 48000, format), Awkward(format.Channels, 9000)));

        Assert.All(["a.wav", "a.flac"], name =>
            Assert.Equal(layout, Tools.Run(_folder, $"ffprobe -v error -show_entries stream=channel_layout -of csv=p=0 {name}").Trim()));
    }

    [Fact]
    public void A_smooth_sound_takes_far_less_room_and_can_be_a_source()
    {
        float[] samples = [.. Enumerable.Range(0, 48000).Select(n => MathF.Round(9000 * MathF.Sin(n / 20f)) / 32768)];
        byte[] flac = Written(stream => new FlacWriter(stream, 48000, new(ChannelLayout.Omni, SampleEncoding.Pcm16)), samples);

        Measure.Under(0.25 * 2 * samples.Length, flac.Length);
        Assert.Equal(samples, AudioClip.Read(flac, "a.flac", 100_000).Channels[0]);
    }

    /// <summary>Stretches of silence, clipping, full-scale noise, a tone, and a lone click in faint noise.</summary>
    private static float[] Awkward(int channels, int frames)
    {
        var random = new Random(frames);
        return [.. Enumerable.Range(0, channels * frames).Select(i => (i / channels, i % channels) switch
        {
            var (n, channel) when ((n / 5000) + channel) % 5 == 0 => (0.6f * MathF.Sin(n * 0.05f)) + 0.1f,
            var (n, channel) when ((n / 5000) + channel) % 5 == 1 => n % 2 == 0 ? 1.5f : -1.5f,
            var (n, channel) when ((n / 5000) + channel) % 5 == 2 => (2 * random.NextSingle()) - 1,
            var (n, channel) when ((n / 5000) + channel) % 5 == 3 => n % 777 == 0 ? 0.99f : 1e-4f * random.NextSingle(),
            _ => 0,
        })];
    }

    private static byte[] Written(Func<Stream, IAudioWriter> open, float[] samples)
    {
        using var stream = new MemoryStream();
        IAudioWriter writer = open(stream);
        writer.Write(samples.AsSpan(0, samples.Length / 3));
        writer.Write(samples.AsSpan(samples.Length / 3));
        writer.Finish();
        return stream.ToArray();
    }
}
