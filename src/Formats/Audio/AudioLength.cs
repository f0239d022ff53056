namespace RenderFarm.Formats.Audio;

public static class AudioLength
{
    /// <summary>The seconds of an audio file, from its header where that tells; null if the file cannot be read.</summary>
    public static double? Of(string path)
    {
        try
        {
            using FileStream stream = InputFile.Open(path, path);
            return AudioFile.StatedSeconds(stream) is > 0 and var seconds ? seconds : Decoded(stream, path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static double Decoded(Stream stream, string path)
    {
        PcmFile file = AudioFile.Open(stream, path, path);
        using Stream decoded = file.Stream;
        return (double)file.Frames / file.SampleRate;
    }
}
