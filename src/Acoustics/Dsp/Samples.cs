using System.Numerics.Tensors;

namespace RenderFarm.Acoustics.Dsp;

public static class Samples
{
    /// <summary>Adds into the start of a sum that is at least as long.</summary>
    public static void Add(Span<float> sum, ReadOnlySpan<float> addend) => TensorPrimitives.Add(sum[..addend.Length], addend, sum);
}
