namespace RenderFarm.Acoustics.Signals;

/// <summary>Samples held in memory.</summary>
public sealed class SampledSignal(ReadOnlyMemory<float> values, int sampleRate) : Signal(sampleRate, values.Length)
{
    protected override void ReadInside(long start, Span<float> samples) => values.Span.Slice((int)start, samples.Length).CopyTo(samples);
}
