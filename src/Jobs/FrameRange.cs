namespace RenderFarm.Jobs;

/// <summary>The frames of the output from one up to, but not including, another.</summary>
internal readonly record struct FrameRange(long First, long End)
{
    /// <summary>Those of some interleaved samples that lie in this range.</summary>
    /// <param name="firstFrame">Where the samples start.</param>
    public Span<float> Within(Span<float> samples, long firstFrame, int channels)
    {
        long frames = samples.Length / channels;
        long from = Math.Clamp(First - firstFrame, 0, frames);
        long to = Math.Clamp(End - firstFrame, from, frames);
        return samples[((int)from * channels)..((int)to * channels)];
    }
}
