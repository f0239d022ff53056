using SoundFlow.Backends.MiniAudio;
using SoundFlow.Enums;
using SoundFlow.Interfaces;
using SoundFlow.Structs;

namespace RenderFarm.Formats.Audio;

/// <summary>Decodes MP3 and the other layers of MPEG audio with miniaudio, which is given one part at a time and no tags.</summary>
internal static class MpegReader
{
    /// <summary>A stream that was cut starts with frames whose data lay in the frames before, and decoders pass those over.</summary>
    private const int UndecodableFrames = 3;

    public static double Seconds(Stream stream) => new MpegScanner(stream).Parts().Sum(part => part.Seconds);

    public static void Decode(Stream stream, DecodedAudio audio)
    {
        List<MpegPart> parts = new MpegScanner(stream).Parts();
        int channels = parts.Select(part => part.First.Channels).DefaultIfEmpty().Max();
        foreach (MpegPart part in parts)
        {
            if (part.ChangesChannels)
            {
                throw new NotSupportedException("it is an MP3 that changes between mono and stereo");
            }

            double start = audio.Seconds;
            DecodePart(stream, part, channels, audio);

            // Some encoders count the header's own frame.
            if (part.Xing is { } xing && part.Frames < xing.Frames - 1)
            {
                throw audio.Truncated(start + part.SecondsOf(xing.Frames));
            }

            double lostSeconds = start + part.Seconds - audio.Seconds;
            if (part.Ranges.Count > 1 || lostSeconds * part.First.SampleRate > UndecodableFrames * part.First.Samples)
            {
                audio.Warn($"some of it between {start:0.##} and {audio.Seconds:0.##} s is not MP3 and is left out; "
                    + "if a gap can be heard, copy or export it again.");
            }
        }
    }

    private static void DecodePart(Stream stream, MpegPart part, int channels, DecodedAudio audio)
    {
        const int BufferBytes = 1 << 16;
        if (part.Frames == 0)
        {
            return;
        }

        using FileStream frames = ScratchFile.Create();
        foreach ((long start, long end) in part.Ranges)
        {
            for (long position = start; position < end; position += BufferBytes)
            {
                frames.Write(stream.BytesAt(position, (int)Math.Min(BufferBytes, end - position)));
            }
        }

        frames.Position = 0;
        var wanted = new AudioFormat { Format = SampleFormat.F32, Channels = channels, SampleRate = part.First.SampleRate };
        using ISoundDecoder decoder = new MiniAudioCodecFactory().CreateDecoder(frames, "mp3", wanted)!;
        audio.AddAll(wanted.SampleRate, channels, buffer => decoder.Decode(buffer));
    }
}
