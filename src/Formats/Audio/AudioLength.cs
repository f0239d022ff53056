using SoundFlow.Metadata;
using SoundFlow.Metadata.Models;

namespace RenderFarm.Formats.Audio;

public static class AudioLength
{
    /// <summary>The seconds of an audio file, from its header where that tells; null if the file cannot be read.</summary>
    public static double? Of(string path)
    {
        try
        {
            using FileStream stream = InputFile.Open(path, path);
            return FromHeader(stream) ?? Decoded(stream, path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static double? FromHeader(Stream stream)
    {
        if (!AudioFile.IsCompressed(stream))
        {
            return null;
        }

        try
        {
            SoundFormatInfo? info = SoundMetadataReader.Read(stream, new ReadOptions { ReadTags = false, ReadAlbumArt = false }).Value;
            return info?.Duration.TotalSeconds is > 0 and var seconds ? seconds : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library has no one exception type for a damaged header. Decoding will say whether the file can be read.
            return null;
        }
    }

    private static double Decoded(Stream stream, string path)
    {
        stream.Position = 0;
        PcmFile file = AudioFile.Open(stream, path, path);
        using Stream decoded = file.Stream;
        return (double)file.Frames / file.SampleRate;
    }
}
