using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Audio;

/// <summary>A short piece of audio in memory, such as an impulse response or a measurement.</summary>
public sealed record AudioClip(float[][] Channels, int SampleRate)
{
    private const int MaxChannels = 8;

    /// <exception cref="InputException">The content is not audio, or is longer than <paramref name="mostFrames"/>.</exception>
    public static AudioClip Read(byte[] content, string name, int mostFrames)
    {
        PcmFile file = AudioFile.Open(new MemoryStream(content), name, maxFrames: mostFrames);
        using Stream decoded = file.Stream;
        float[] Channel(int number)
        {
            var samples = new float[file.Frames];
            new Recording(file, name, number).Read(0, samples);
            return samples;
        }

        return file.Channels <= MaxChannels
            ? new AudioClip([.. Enumerable.Range(1, file.Channels).Select(Channel)], file.SampleRate)
            : throw new InputException($"{name}: {file.Channels} channels are too many for this; is it the right file?");
    }

    /// <summary>Writes a mono or stereo clip as a float WAV file that appears only when it is whole.</summary>
    public void Write(string path)
    {
        using var file = new PendingFile(path);
        Write(file.Stream);
        file.Commit();
    }

    public void Write(Stream stream, SampleEncoding encoding = SampleEncoding.Float32, double? normalizePeak = null)
    {
        var format = new OutputFormat(Channels.Length == 2 ? ChannelLayout.Binaural : ChannelLayout.Omni, encoding, normalizePeak);
        var writer = new WavWriter(stream, SampleRate, format);
        writer.Write([.. Enumerable.Range(0, Channels[0].Length).SelectMany(frame => Channels.Select(channel => channel[frame]))]);
        writer.Finish();
    }
}
