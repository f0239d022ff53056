namespace RenderFarm.Formats.Audio;

/// <summary>What a writer has been given so far: how much, and how loud.</summary>
internal sealed class SampleCount(int channels, int sampleRate)
{
    public long Samples { get; private set; }

    public float Peak { get; private set; }

    public OutputSummary Summary => new(Samples / channels, channels, sampleRate, Peak);

    /// <summary>Rounds without dither, so silence stays silent.</summary>
    public static int Quantize(float sample, int fullScale) => (int)Math.Clamp(MathF.Round(sample * fullScale), -fullScale, fullScale - 1);

    /// <exception cref="InputException">A sample has overflowed.</exception>
    public void Add(ReadOnlySpan<float> interleaved)
    {
        Peak = Math.Max(Peak, Acoustics.Dsp.Samples.Peak(interleaved));
        if (!float.IsFinite(Peak))
        {
            throw new InputException($"The sound overflows near {Samples / channels / sampleRate} s; lower the sources' levels.");
        }

        Samples += interleaved.Length;
    }
}
