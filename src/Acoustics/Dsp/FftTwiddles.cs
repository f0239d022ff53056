using System.Diagnostics;
using System.Numerics;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// The factors of <see cref="FrameFft{T}"/>. Its splits form a binary tree numbered as a heap: split 1 is the whole
/// frame, and split n leads to 2n and 2n + 1.
/// </summary>
internal sealed unsafe class FftTwiddles
{
    private readonly AlignedBuffer _ofSplits;
    private readonly AlignedBuffer _inLanes;

    public FftTwiddles(int bins, int lanes)
    {
        // Split n divides X^k - exp(iπ angle[n]) by the square root of that constant.
        var angles = new double[2 * bins];
        angles[1] = 0.5;
        _ofSplits = new AlignedBuffer(2 * bins);
        for (int split = 1; split < bins; split++)
        {
            angles[2 * split] = angles[split] / 2;
            angles[(2 * split) + 1] = (angles[split] / 2) + 1;
            OfSplits[2 * split] = (float)double.CosPi(angles[split] / 2);
            OfSplits[(2 * split) + 1] = (float)double.SinPi(angles[split] / 2);
        }

        // Follow which split each lane holds as a pair of vectors is interleaved, stage after stage.
        int stages = BitOperations.Log2((uint)lanes);
        _inLanes = new AlignedBuffer(bins * stages);
        float* next = InLanes;
        int[] a = new int[lanes], b = new int[lanes], splits = new int[lanes];
        for (int first = bins / lanes; first < 2 * bins / lanes; first += 2)
        {
            Array.Fill(a, first);
            Array.Fill(b, first + 1);
            for (int stage = 0; stage < stages; stage++, next += 2 * lanes)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    splits[lane] = (int.IsEvenInteger(lane) ? a : b)[lane / 2];
                }

                Debug.Assert(next + (2 * lanes) <= InLanes + _inLanes.Length, "The table holds this stage.");
                for (int lane = 0; lane < lanes; lane++)
                {
                    next[lane] = OfSplits[2 * splits[lane]];
                    next[lanes + lane] = OfSplits[(2 * splits[lane]) + 1];
                    (a[lane], b[lane]) = (2 * splits[lane], (2 * splits[lane]) + 1);
                }
            }
        }
    }

    /// <summary>The real and the imaginary part for each split.</summary>
    public float* OfSplits => _ofSplits.At(0, _ofSplits.Length);

    /// <summary>For each pair of vectors and each stage within a vector: a vector of real parts and one of imaginary parts.</summary>
    public float* InLanes => _inLanes.At(0, _inLanes.Length);
}
