using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <remarks>
/// What every render calls is written out here. The like of it in <see cref="TensorPrimitives"/> runs unoptimised for a process's first
/// tenths of a second, which cost a short render a tenth of its time.
/// </remarks>
public static class Samples
{
    /// <summary>Adds into the start of a sum that is at least as long.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Add(Span<float> sum, ReadOnlySpan<float> addend)
    {
        sum = sum[..addend.Length];
        int i = 0;
        for (; i <= addend.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            (Load(sum, i) + Load(addend, i)).StoreUnsafe(ref sum[i]);
        }

        for (; i < addend.Length; i++)
        {
            sum[i] += addend[i];
        }
    }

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

    [MethodImpl(Jit.Kernel)]
    internal static void Multiply(Span<float> samples, ReadOnlySpan<float> gains)
    {
        gains = gains[..samples.Length];
        int i = 0;
        for (; i <= samples.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            (Load(samples, i) * Load(gains, i)).StoreUnsafe(ref samples[i]);
        }

        for (; i < samples.Length; i++)
        {
            samples[i] *= gains[i];
        }
    }

    /// <summary>The largest magnitude. It is not finite if any sample is not.</summary>
    [MethodImpl(Jit.Kernel)]
    internal static float Peak(ReadOnlySpan<float> samples)
    {
        // Without their signs, floats are in the order of their bits, with infinity and NaN last.
        Vector<int> peaks = default;
        int i = 0;
        for (; i <= samples.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            peaks = Vector.Max(peaks, Vector.AsVectorInt32(Vector.Abs(Load(samples, i))));
        }

        int peak = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            peak = Math.Max(peak, peaks[lane]);
        }

        for (; i < samples.Length; i++)
        {
            peak = Math.Max(peak, BitConverter.SingleToInt32Bits(samples[i]) & int.MaxValue);
        }

        return BitConverter.Int32BitsToSingle(peak);
    }

    /// <summary>Whether all are zero, of either sign.</summary>
    internal static bool AreSilent(ReadOnlySpan<float> samples) => samples.IsEmpty || (samples[^1] == 0 && Peak(samples) == 0);

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Load(ReadOnlySpan<float> samples, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(samples), (nuint)index);
}
