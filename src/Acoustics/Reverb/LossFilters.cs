using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// A <see cref="ShelfCascade"/> for each of the network's lines, run side by side in the lanes of a vector. The shelves
/// are trapezoidal state-variable filters: in single precision a biquad would miss a small loss at a low corner.
/// </summary>
internal sealed unsafe class LossFilters
{
    private const int Lines = LineMatrix.Lines;
    private const int CoefficientsPerShelf = 6;

    private readonly int _shelves;

    /// <summary>The gain, then each shelf's coefficients; each of them for all lines.</summary>
    private readonly AlignedBuffer _coefficients;

    /// <param name="fits">For each line, what <see cref="ShelfCascade.Fit"/> gave.</param>
    /// <param name="scale">A further gain for each line.</param>
    public LossFilters(ShelfCascade cascade, IEnumerable<double[]> fits, Func<int, double> scale)
    {
        _shelves = cascade.WarpedCorners.Length;
        _coefficients = new AlignedBuffer(Lines * (1 + (CoefficientsPerShelf * _shelves)));
        foreach ((int line, double[] gains) in fits.Index())
        {
            double[] coefficients = [scale(line) * Decibels.ToAmplitude(gains[0]), .. cascade.WarpedCorners.Zip(gains[1..], HighShelf).SelectMany(c => c)];
            foreach ((int i, double coefficient) in coefficients.Index())
            {
                _coefficients.Span[(i * Lines) + line] = (float)coefficient;
            }
        }
    }

    public int MemoryLength => 2 * Lines * _shelves;

    /// <summary>Filters a chunk that holds all lines' first samples, then their second, and so on.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Process<T>(float* chunk, float* memory)
        where T : unmanaged, ILanes<T>
    {
        float* memoryEnd = memory + MemoryLength;
        for (nint i = 0; i < Lines * LineMatrix.ChunkLength; i += T.Count)
        {
            float* c = _coefficients.Start + (i & (Lines - 1));
            T x = T.Load(chunk + i) * T.Load(c);
            c += Lines;
            for (float* m = memory + (i & (Lines - 1)); m < memoryEnd; m += 2 * Lines, c += CoefficientsPerShelf * Lines)
            {
                T bandMemory = T.Load(m), lowMemory = T.Load(m + Lines), rest = x - lowMemory;
                T band = T.MultiplyAdd(T.Load(c + Lines), rest, T.Load(c) * bandMemory);
                T low = T.MultiplyAdd(T.Load(c + (2 * Lines)), rest, T.MultiplyAdd(T.Load(c + Lines), bandMemory, lowMemory));
                (band + band - bandMemory).Store(m);
                (low + low - lowMemory).Store(m + Lines);
                x = T.MultiplyAdd(T.Load(c + (5 * Lines)), low, T.MultiplyAdd(T.Load(c + (4 * Lines)), band, T.Load(c + (3 * Lines)) * x));
            }

            T.ZeroUnder(x, T.All(LineMatrix.Silence)).Store(chunk + i);
        }

        for (float* m = memory; m < memoryEnd; m += T.Count)
        {
            T.ZeroUnder(T.Load(m), T.All(LineMatrix.Silence)).Store(m);
        }
    }

    private static double[] HighShelf(double warpedCorner, double decibels)
    {
        double a = Decibels.ToAmplitude(decibels / 2), g = warpedCorner * Math.Sqrt(a), damping = Math.Sqrt(2);
        double feedback = 1 / (1 + (g * (g + damping)));
        return [feedback, g * feedback, g * g * feedback, a * a, damping * (1 - a) * a, 1 - (a * a)];
    }
}
