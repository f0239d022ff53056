namespace RenderFarm.Formats.Audio;

/// <summary>Opens audio by what is in it, whatever it is called. Compressed audio is decoded once into a temporary file.</summary>
internal static class AudioFile
{
    private enum Container
    {
        Unknown,
        Wav,
        Aiff,
        Flac,
        Vorbis,
        Mp3,
    }

    public static bool IsAudio(byte[] content) => Identify(new MemoryStream(content)) != Container.Unknown;

    /// <summary>Whether it is of a known format that must be decoded whole before it can be read.</summary>
    public static bool IsCompressed(Stream stream) => Identify(stream) is not (Container.Unknown or Container.Wav);

    /// <summary>The result's stream is the one given, or else a new one; the caller disposes of both.</summary>
    /// <param name="path">Where the stream is on disk, so that ffmpeg can be asked about a format not known here; else null.</param>
    /// <exception cref="InputException">The content is not audio, or is damaged or empty.</exception>
    public static PcmFile Open(Stream stream, string name, string? path = null, long maxFrames = long.MaxValue)
    {
        if (stream.Length == 0)
        {
            throw new InputException($"{name}: the file is empty; export it again.");
        }

        Container container = Identify(stream);
        PcmFile file = container switch
        {
            Container.Wav => PcmFile.OfWav(stream, name),
            Container.Vorbis => Decoders.Vorbis(stream, name, maxFrames),
            Container.Unknown => null,
            _ => Decoders.MiniAudio(stream, container.ToString().ToLowerInvariant(), name, maxFrames),
        } ?? Ffmpeg.Decode(path, name);

        string? problem = file.Frames == 0 ? "it holds no samples; export it again."
            : file.Frames > maxFrames ? $"with over {maxFrames} samples it is too long for this; is it the right one?"
            : file.SampleRate is < InputLimits.LowestRecordingRate or > InputLimits.HighestRecordingRate
                ? $"its sample rate of {file.SampleRate} Hz is outside {InputLimits.LowestRecordingRate} "
                    + $"to {InputLimits.HighestRecordingRate} Hz; resample it."
            : null;
        return problem is null ? file : throw new InputException($"{name}: {problem}");
    }

    private static Container Identify(Stream stream)
    {
        Span<byte> head = stackalloc byte[40];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);

        // An ID3 tag, whose length has seven bits to a byte, may come before FLAC as well as MP3.
        if (head.StartsWith("ID3"u8))
        {
            stream.Position = Math.Min(10 + (head[6] << 21) + (head[7] << 14) + (head[8] << 7) + head[9], stream.Length);
            stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }

        stream.Position = 0;
        return head[8..].StartsWith("WAVE"u8) && !head.StartsWith("RIFX"u8) ? Container.Wav
            : head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8) ? Container.Aiff
            : head.StartsWith("fLaC"u8) ? Container.Flac
            : head.StartsWith("OggS"u8) && head[29..].StartsWith("vorbis"u8) ? Container.Vorbis
            : head[0] == 0xFF && (head[1] & 0xE6) == 0xE2 ? Container.Mp3
            : Container.Unknown;
    }
}
