using System.Numerics;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// The factors of <see cref="FrameFft{T}"/>. Its splits form a binary tree numbered as a heap: node 1 is the whole
/// frame, and node n splits into 2n and 2n + 1.
/// </summary>
internal sealed unsafe class FftTwiddles
{
    private readonly AlignedBuffer _ofNodes;
    private readonly AlignedBuffer _inLanes;

    public FftTwiddles(int bins, int lanes)
    {
        // Node n stands for X^k - exp(iπ angle[n]), and splits by the square root of that constant.
        var angles = new double[2 * bins];
        angles[1] = 0.5;
        _ofNodes = new AlignedBuffer(2 * bins);
        for (int node = 1; node < bins; node++)
        {
            angles[2 * node] = angles[node] / 2;
            angles[(2 * node) + 1] = (angles[node] / 2) + 1;
            OfNodes[2 * node] = (float)double.CosPi(angles[node] / 2);
            OfNodes[(2 * node) + 1] = (float)double.SinPi(angles[node] / 2);
        }

        // Follow which node each lane holds as a pair of vectors is interleaved, stage after stage.
        int stages = BitOperations.Log2((uint)lanes);
        _inLanes = new AlignedBuffer(bins * stages);
        float* next = InLanes;
        int[] a = new int[lanes], b = new int[lanes], nodes = new int[lanes];
        for (int first = bins / lanes; first < 2 * bins / lanes; first += 2)
        {
            Array.Fill(a, first);
            Array.Fill(b, first + 1);
            for (int stage = 0; stage < stages; stage++, next += 2 * lanes)
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    nodes[lane] = (int.IsEvenInteger(lane) ? a : b)[lane / 2];
                }

                for (int lane = 0; lane < lanes; lane++)
                {
                    next[lane] = OfNodes[2 * nodes[lane]];
                    next[lanes + lane] = OfNodes[(2 * nodes[lane]) + 1];
                    (a[lane], b[lane]) = (2 * nodes[lane], (2 * nodes[lane]) + 1);
                }
            }
        }
    }

    /// <summary>The real and the imaginary part for each node.</summary>
    public float* OfNodes => _ofNodes.Start;

    /// <summary>For each pair of vectors and each stage within a vector: a vector of real parts and one of imaginary parts.</summary>
    public float* InLanes => _inLanes.Start;
}
