using System.Numerics.Tensors;

namespace RenderFarm.Acoustics.Signals;

/// <summary>Samples held in memory.</summary>
public sealed class SampledSignal(ReadOnlyMemory<float> values, int sampleRate) : Signal(sampleRate, values.Length)
{
    internal override string? Defect =>
        values.IsEmpty || TensorPrimitives.IsFiniteAll(values.Span) ? base.Defect : "a sample is NaN or infinite; mend the recording.";

    protected override void ReadInside(long start, Span<float> samples) => values.Span.Slice((int)start, samples.Length).CopyTo(samples);
}
