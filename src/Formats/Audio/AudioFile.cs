namespace RenderFarm.Formats.Audio;

/// <summary>Opens audio by what is in it, whatever it is called. Compressed audio is decoded once into a temporary file.</summary>
internal static class AudioFile
{
    private const string NotKnown = "this is not WAV, AIFF, FLAC, Ogg Vorbis or MP3";

    private enum Container
    {
        Unknown,
        Wav,
        Aiff,
        Flac,
        Vorbis,
        Mpeg,
    }

    public static bool IsAudio(byte[] content) => Identify(new MemoryStream(content)) != Container.Unknown;

    /// <summary>The length of a compressed file, found without decoding it; 0 if it cannot be.</summary>
    public static double StatedSeconds(Stream stream)
    {
        try
        {
            return Identify(stream) switch
            {
                Container.Flac => FlacReader.StatedSeconds(stream),
                Container.Vorbis => VorbisFile.Seconds(stream),
                Container.Mpeg => MpegReader.Seconds(stream),
                _ => 0,
            };
        }
        catch (Exception error) when (IsDamage(error))
        {
            // Decoding will say what is wrong.
            return 0;
        }
    }

    /// <summary>The result's stream is the one given, or else a new one; the caller disposes of both.</summary>
    /// <param name="path">Where the stream is on disk, so that ffmpeg can be asked about what is not read here; else null.</param>
    /// <exception cref="InputException">The content is not audio, or is damaged or empty.</exception>
    public static PcmFile Open(Stream stream, string name, string? path = null, long maxFrames = long.MaxValue)
    {
        if (stream.Length == 0)
        {
            throw new InputException($"{name}: the file is empty; export it again.");
        }

        PcmFile file = ReadWithFallback(stream, name, path, maxFrames);
        InputException? problem = file.Frames == 0 ? AudioProblems.Empty(name)
            : file.Frames > maxFrames ? AudioProblems.TooLong(name, maxFrames)
            : file.SampleRate is < InputLimits.LowestRecordingRate or > InputLimits.HighestRecordingRate
                ? new InputException($"{name}: its sample rate of {file.SampleRate} Hz is outside {InputLimits.LowestRecordingRate} "
                    + $"to {InputLimits.HighestRecordingRate} Hz; resample it.")
            : null;
        return problem is null ? file : throw problem;
    }

    private static PcmFile ReadWithFallback(Stream stream, string name, string? path, long maxFrames)
    {
        try
        {
            return Read(stream, name, maxFrames);
        }
        catch (EndOfStreamException error)
        {
            throw new InputException($"{name}: the file is truncated; copy or export it again.", error);
        }
        catch (NotSupportedException error)
        {
            return Ffmpeg.Decode(path, name, error.Message);
        }
        catch (Exception error) when (IsDamage(error))
        {
            // ffmpeg may leave out what it cannot read and say nothing, so its result counts only if it has the stated length.
            PcmFile? converted = Ffmpeg.TryDecode(path, name);
            if (converted is not null && converted.Frames >= Math.Floor(StatedSeconds(stream) * converted.SampleRate))
            {
                return converted;
            }

            converted?.Stream.Dispose();
            throw new InputException($"{name}: it is truncated or damaged ({error.Message.TrimEnd('.')}); copy or export it again.", error);
        }
    }

    private static PcmFile Read(Stream stream, string name, long maxFrames)
    {
        PcmFile Decoded(Action<Stream, DecodedAudio> decode)
        {
            using var audio = new DecodedAudio(name, maxFrames);
            decode(stream, audio);
            return audio.Finish();
        }

        return Identify(stream) switch
        {
            Container.Wav => WavReader.Read(stream, name),
            Container.Aiff => AiffReader.Read(stream, name),
            Container.Flac => Decoded(FlacReader.Decode),
            Container.Vorbis => Decoded(VorbisFile.Decode),
            Container.Mpeg => Decoded(MpegReader.Decode),
            _ when EndsSoonAfterTag(stream) => throw new EndOfStreamException(),
            _ => throw new NotSupportedException(NotKnown),
        };
    }

    /// <summary>An MP3 file that is cut within its tag or its first frame has nothing else to be known by.</summary>
    private static bool EndsSoonAfterTag(Stream stream) =>
        stream.BytesAt(0, 3).SequenceEqual("ID3"u8) && stream.Length - Id3Tags.Skip(stream, 0) < 2048;

    /// <summary>The libraries have no one exception type for a damaged file. A full disk is not the file's fault.</summary>
    private static bool IsDamage(Exception error) =>
        error is EndOfStreamException or not (InputException or IOException or OutOfMemoryException);

    private static Container Identify(Stream stream)
    {
        Span<byte> head = stackalloc byte[40];
        stream.BytesAt(0, head.Length).CopyTo(head);
        return head[8..].StartsWith("WAVE"u8) ? Container.Wav
            : head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8) ? Container.Aiff
            : head.StartsWith("OggS"u8) && head[29..].StartsWith("vorbis"u8) ? Container.Vorbis
            : FlacReader.StartsAt(stream, Id3Tags.Skip(stream, 0)) ? Container.Flac
            : new MpegScanner(stream).StartsWithFrames() ? Container.Mpeg
            : Container.Unknown;
    }
}
