using System.Numerics.Tensors;

namespace RenderFarm.Acoustics.Dsp;

public static class Samples
{
    /// <summary>Adds into the start of a sum that is at least as long.</summary>
    public static void Add(Span<float> sum, ReadOnlySpan<float> addend) => TensorPrimitives.Add(sum[..addend.Length], addend, sum);

    public static double Energy(ReadOnlySpan<float> samples)
    {
        double sum = 0;
        foreach (double sample in samples)
        {
            sum += sample * sample;
        }

        return sum;
    }

    public static int PeakIndex(ReadOnlySpan<float> samples) => TensorPrimitives.IndexOfMaxMagnitude(samples);
}
