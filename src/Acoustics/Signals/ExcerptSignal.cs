using RenderFarm.Acoustics.Dsp;

namespace RenderFarm.Acoustics.Signals;

/// <summary>A stretch of a signal, faded in and out.</summary>
internal sealed class ExcerptSignal(Signal whole, long first, long length, double fadeSeconds) : Signal(whole.SampleRate, length)
{
    internal override string? Defect => whole.Defect;

    internal override Signal? Redrawn(int index) => whole.Redrawn(index)?.Excerpt(first, Length, fadeSeconds);

    protected override void ReadInside(long start, Span<float> samples)
    {
        whole.Read(first + start, samples);
        double fadeSamples = fadeSeconds * SampleRate;
        for (int i = 0; i < samples.Length; i++)
        {
            long fromEdge = Math.Min(start + i, Length - 1 - start - i);
            if (fromEdge < fadeSamples)
            {
                samples[i] *= (float)(1 - Windows.Taper(fromEdge, 0, fadeSamples));
            }
        }
    }
}
