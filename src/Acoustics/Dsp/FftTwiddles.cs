using System.Numerics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// The factors of <see cref="FrameFft{T}"/>. Its splits form a binary tree numbered as a heap: split 1 is the whole
/// frame, and split n leads to 2n and 2n + 1.
/// </summary>
internal sealed unsafe class FftTwiddles<T>
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedBuffer _ofSplits;
    private readonly AlignedBuffer _inLanes;

    public FftTwiddles(int bins)
    {
        _ofSplits = new AlignedBuffer(2 * bins);
        _inLanes = new AlignedBuffer(bins * BitOperations.Log2((uint)T.Count));
        WriteSplits(bins);
        WriteLanes(bins);
    }

    /// <summary>The real and the imaginary part for each split.</summary>
    public float* OfSplits => _ofSplits.At(0, _ofSplits.Length);

    /// <summary>For each pair of vectors and each stage within a vector: a vector of real parts and one of imaginary parts.</summary>
    public float* InLanes => _inLanes.At(0, _inLanes.Length);

    private void WriteSplits(int bins)
    {
        // Split n divides X^k - exp(iπ angle[n]) by the square root of that constant.
        var angles = new double[bins];
        angles[1] = 0.5;
        float* factors = OfSplits;
        factors[2] = factors[3] = (float)Math.Sqrt(0.5);
        for (int split = 2; split < bins; split += 2)
        {
            angles[split] = angles[split / 2] / 2;
            angles[split + 1] = angles[split] + 1;

            // The second of two neighbours is a quarter turn on from the first.
            (double sine, double cosine) = double.SinCosPi(angles[split] / 2);
            (factors[2 * split], factors[(2 * split) + 1]) = ((float)cosine, (float)sine);
            (factors[(2 * split) + 2], factors[(2 * split) + 3]) = (-(float)sine, (float)cosine);
        }
    }

    /// <summary>Follows which split each lane holds, by sending the splits' numbers through the same shuffles as the samples.</summary>
    [MethodImpl(Jit.Kernel)]
    private void WriteLanes(int bins)
    {
        float* factors = OfSplits;
        float* next = InLanes;
        for (int first = bins / T.Count; first < 2 * bins / T.Count; first += 2)
        {
            T a = T.All(first), b = T.All(first + 1);
            for (int stage = 0; T.Count >> stage > 1; stage++, next += 2 * T.Count)
            {
                T.Pair(ref a, ref b, stage);
                a.Store(next);
                for (int lane = 0; lane < T.Count; lane++)
                {
                    int split = (int)next[lane];
                    next[lane] = factors[2 * split];
                    next[T.Count + lane] = factors[(2 * split) + 1];
                }

                a += a;
                b = a + T.All(1);
            }
        }
    }
}
