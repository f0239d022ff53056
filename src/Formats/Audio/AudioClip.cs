using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Audio;

/// <summary>A short piece of audio in memory, such as an impulse response or a measurement.</summary>
public sealed record AudioClip(float[][] Channels, int SampleRate)
{
    private const int MostChannels = 8;

    /// <exception cref="InputException">The content is not audio, or is longer than <paramref name="mostFrames"/>.</exception>
    public static AudioClip Read(byte[] content, string name, int mostFrames)
    {
        var first = WavRecording.Open(new MemoryStream(content), name, 1);
        if (first.Length > mostFrames || first.Channels > MostChannels)
        {
            throw new InputException($"{name}: with {first.Length} samples in {first.Channels} channels, it is too large for this; is it the right one?");
        }

        float[] Channel(int number)
        {
            var samples = new float[first.Length];
            (number == 1 ? first : WavRecording.Open(new MemoryStream(content), name, number)).Read(0, samples);
            return samples;
        }

        return new AudioClip([.. Enumerable.Range(1, first.Channels).Select(Channel)], first.SampleRate);
    }

    /// <summary>Writes a mono or stereo clip as a float WAV file that appears only when it is whole.</summary>
    public void Write(string path)
    {
        using var file = new PendingFile(path);
        Write(file.Stream);
        file.Commit();
    }

    internal static bool IsAudio(ReadOnlySpan<byte> content) => content.Length > 12 && content[8..].StartsWith("WAVE"u8);

    internal void Write(Stream stream)
    {
        var writer = new WavWriter(stream, SampleRate, new OutputFormat(Channels.Length == 2 ? ChannelLayout.Binaural : ChannelLayout.Omni));
        writer.Write([.. Enumerable.Range(0, Channels[0].Length).SelectMany(frame => Channels.Select(channel => channel[frame]))]);
        writer.Finish();
    }
}
