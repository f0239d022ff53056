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
    [InlineData("-f flac", -120)]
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
        Tools.Run(_folder, $"ffmpeg -v error -nostdin -i original.wav {encoding} encoded");
        return File.ReadAllBytes(_folder["encoded"]);
    }
}
