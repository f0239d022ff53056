using System.Runtime.InteropServices;

namespace RenderFarm.Formats.Audio;

/// <summary>Takes a decoder's samples into a temporary file, from which they can be read at any point.</summary>
internal sealed class DecodedAudio(string name, long maxFrames) : IDisposable
{
    private const int BlockFrames = 4096;

    private readonly FileStream _scratch = ScratchFile.Create();
    private readonly List<string> _warnings = [];
    private (int SampleRate, int Channels) _format = (1, 1);
    private bool _isHandedOver;

    public long Frames { get; private set; }

    public double Seconds => (double)Frames / _format.SampleRate;

    public void Add(int sampleRate, int channels, ReadOnlySpan<float> interleaved)
    {
        if (Frames > 0 && (sampleRate, channels) != _format)
        {
            throw new InputException(
                $"{name}: at {Seconds:0.##} s it changes from {Describe(_format.SampleRate, _format.Channels)} to "
                + $"{Describe(sampleRate, channels)}; split it there, or convert it to one format.");
        }

        _format = (sampleRate, channels);
        _scratch.Write(MemoryMarshal.AsBytes(interleaved));
        Frames += interleaved.Length / channels;
        if (Frames > maxFrames)
        {
            throw AudioProblems.TooLong(name, maxFrames);
        }
    }

    /// <param name="read">Fills the start of a buffer and gives the number of samples; none at the end.</param>
    public void AddAll(int sampleRate, int channels, Func<float[], int> read)
    {
        var buffer = new float[BlockFrames * channels];
        while (read(buffer) is > 0 and var count)
        {
            Add(sampleRate, channels, buffer.AsSpan(0, count));
        }
    }

    public void Warn(string message) => _warnings.Add($"{name}: {message}");

    public InputException Truncated(double statedSeconds) =>
        AudioProblems.Truncated(name, $"{Seconds:0.##} of {statedSeconds:0.##} s");

    /// <summary>Hands the temporary file over to the caller.</summary>
    public PcmFile Finish()
    {
        _isHandedOver = true;
        return PcmFile.OfFloats(_scratch, _format.SampleRate, _format.Channels) with { Warnings = _warnings };
    }

    public void Dispose()
    {
        if (!_isHandedOver)
        {
            _scratch.Dispose();
        }
    }

    private static string Describe(int sampleRate, int channels) => $"{channels} channel{(channels == 1 ? "" : "s")} at {sampleRate} Hz";
}
