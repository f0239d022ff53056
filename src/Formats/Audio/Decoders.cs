using System.Runtime.InteropServices;
using NVorbis;
using SoundFlow.Backends.MiniAudio;
using SoundFlow.Enums;
using SoundFlow.Interfaces;
using SoundFlow.Metadata;
using SoundFlow.Metadata.Models;
using SoundFlow.Structs;

namespace RenderFarm.Formats.Audio;

/// <summary>The libraries that decode compressed audio, each run from start to end into a temporary file of floats.</summary>
internal static class Decoders
{
    /// <summary>An MP3's stated length counts the encoder's delay and padding, which decoding leaves out.</summary>
    private const double LengthSlackSeconds = 0.5;

    private const int LastPageFlag = 4;

    public static PcmFile Vorbis(Stream stream, string name, long maxFrames) => Guarded(name, () =>
    {
        RequireLastOggPage(stream, name);
        using var reader = new VorbisReader(stream, closeOnDispose: false) { ClipSamples = false };
        return Spool(reader.SampleRate, reader.Channels, maxFrames, buffer => reader.ReadSamples(buffer, 0, buffer.Length));
    });

    /// <param name="format">"aiff", "flac" or "mp3".</param>
    public static PcmFile MiniAudio(Stream stream, string format, string name, long maxFrames) => Guarded(name, () =>
    {
        SoundFormatInfo info = SoundMetadataReader.Read(stream, new ReadOptions { ReadTags = false, ReadAlbumArt = false }).Value
            ?? throw new InvalidDataException("its header cannot be read");
        stream.Position = 0;
        var wanted = new AudioFormat { Format = SampleFormat.F32, Channels = info.ChannelCount, SampleRate = info.SampleRate };
        using ISoundDecoder decoder = new MiniAudioCodecFactory().CreateDecoder(stream, format == "aiff" ? "wav" : format, wanted)!;
        PcmFile file = Spool(info.SampleRate, info.ChannelCount, maxFrames, buffer => decoder.Decode(buffer));
        double seconds = (double)file.Frames / file.SampleRate;
        if (file.Frames <= maxFrames && seconds < info.Duration.TotalSeconds - (format == "mp3" ? LengthSlackSeconds : 0.001))
        {
            file.Stream.Dispose();
            throw new InputException(
                $"{name}: the file is truncated, with {seconds:0.##} of {info.Duration.TotalSeconds:0.##} s; copy or export it again.");
        }

        return file;
    });

    private static PcmFile Spool(int sampleRate, int channels, long maxFrames, Func<float[], int> read)
    {
        FileStream scratch = ScratchFile.Create();
        var buffer = new float[4096 * channels];
        while (scratch.Position / sizeof(float) / channels <= maxFrames)
        {
            int count = read(buffer);
            if (count <= 0)
            {
                break;
            }

            scratch.Write(MemoryMarshal.AsBytes(buffer.AsSpan(0, count)));
        }

        return PcmFile.OfFloats(scratch, sampleRate, channels);
    }

    /// <summary>Ogg states no length, but flags its last page, which is never more than 64 kB.</summary>
    private static void RequireLastOggPage(Stream stream, string name)
    {
        var end = new byte[Math.Min(stream.Length, 1 << 16)];
        stream.Position = stream.Length - end.Length;
        stream.ReadExactly(end);
        stream.Position = 0;
        ReadOnlySpan<byte> page = end.AsSpan(Math.Max(end.AsSpan().LastIndexOf("OggS\0"u8), 0));

        // A page is a header of 27 bytes, the last of which counts its segments; then their sizes; then the segments.
        bool isWhole = page.Length >= 27 && page.Length >= 27 + page[26]
            && page.Length >= 27 + page[26] + page.Slice(27, page[26]).ToArray().Sum(size => size);
        if (!isWhole || (page[5] & LastPageFlag) == 0)
        {
            throw new InputException($"{name}: the file is truncated; copy or export it again.");
        }
    }

    /// <summary>These libraries have no one exception type for a damaged file. A full disk is not the file's fault.</summary>
    private static PcmFile Guarded(string name, Func<PcmFile> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is EndOfStreamException or not (InputException or IOException))
        {
            throw new InputException($"{name}: it is truncated or damaged ({error.Message.TrimEnd('.')}); copy or export it again.", error);
        }
    }
}
