namespace RenderFarm.Formats.Audio;

/// <summary>Streams interleaved samples into a file.</summary>
public interface IAudioWriter
{
    /// <exception cref="InputException">A sample has overflowed.</exception>
    void Write(ReadOnlySpan<float> interleaved);

    /// <summary>Completes the file.</summary>
    OutputSummary Finish();
}
