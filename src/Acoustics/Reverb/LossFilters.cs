using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// A <see cref="ShelfCascade"/> for each of the network's lines, run side by side in the lanes of a vector. The shelves
/// are in delta form, in powers of z - 1: in single precision a plain biquad would miss a small loss at a low corner.
/// </summary>
internal sealed unsafe class LossFilters
{
    private const int Lines = LineMatrix.Lines;

    /// <summary>As many shelves as keep their memories and coefficients in registers.</summary>
    private const int ShelvesPerPass = 4;

    /// <summary>A gain, and four coefficients for each shelf.</summary>
    private const int CoefficientsPerPass = 1 + (4 * ShelvesPerPass);

    private readonly int _passes;

    /// <summary>Each coefficient for all lines.</summary>
    private readonly AlignedBuffer _coefficients;

    /// <param name="fits">For each line, what <see cref="ShelfCascade.Fit"/> gave.</param>
    /// <param name="scale">A further gain for each line.</param>
    public LossFilters(ShelfCascade cascade, IEnumerable<double[]> fits, Func<int, double> scale)
    {
        _passes = ((cascade.WarpedCorners.Length - 1) / ShelvesPerPass) + 1;
        _coefficients = new AlignedBuffer(Lines * CoefficientsPerPass * _passes);
        foreach ((int line, double[] gains) in fits.Index())
        {
            for (int pass = 0; pass < _passes; pass++)
            {
                Span<float> ofLine = _coefficients.Span[((pass * CoefficientsPerPass * Lines) + line)..];
                double gain = pass == 0 ? scale(line) * Decibels.ToAmplitude(gains[0]) : 1;
                int row = 1;
                for (int i = pass * ShelvesPerPass; i < Math.Min((pass + 1) * ShelvesPerPass, cascade.WarpedCorners.Length); i++)
                {
                    (double shelfGain, double[] coefficients) = HighShelf(cascade.WarpedCorners[i], gains[i + 1]);
                    gain *= shelfGain;
                    foreach (double coefficient in coefficients)
                    {
                        ofLine[row * Lines] = (float)coefficient;
                        row++;
                    }
                }

                ofLine[0] = (float)gain;
            }
        }
    }

    public int MemoryLength => 2 * Lines * ShelvesPerPass * _passes;

    /// <summary>Filters a chunk that holds all lines' first samples, then their second, and so on.</summary>
    public void Process<T>(float* chunk, float* memory)
        where T : unmanaged, ILanes<T>
    {
        for (int pass = 0; pass < _passes; pass++)
        {
            float* coefficients = _coefficients.At(pass * CoefficientsPerPass * Lines, CoefficientsPerPass * Lines);
            float* memories = memory + (pass * 2 * ShelvesPerPass * Lines);
            for (int line = 0; line < Lines; line += T.Count)
            {
                Pass<T>(chunk + line, coefficients + line, memories + line);
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Pass<T>(float* chunk, float* c, float* m)
        where T : unmanaged, ILanes<T>
    {
        T a1 = T.Load(m), a2 = T.Load(m + Lines), b1 = T.Load(m + (2 * Lines)), b2 = T.Load(m + (3 * Lines));
        T c1 = T.Load(m + (4 * Lines)), c2 = T.Load(m + (5 * Lines)), d1 = T.Load(m + (6 * Lines)), d2 = T.Load(m + (7 * Lines));
        T gain = T.Load(c), silence = T.All(LineMatrix.Silence);
        Shelf<T> first = new(c + Lines), second = new(c + (5 * Lines)), third = new(c + (9 * Lines)), fourth = new(c + (13 * Lines));
        for (float* at = chunk; at < chunk + LineMatrix.Length; at += Lines)
        {
            T x = second.Step(first.Step(T.Load(at) * gain, ref a1, ref a2), ref b1, ref b2);
            T.ZeroUnder(fourth.Step(third.Step(x, ref c1, ref c2), ref d1, ref d2), silence).Store(at);
        }

        Keep(a1, a2, m);
        Keep(b1, b2, m + (2 * Lines));
        Keep(c1, c2, m + (4 * Lines));
        Keep(d1, d2, m + (6 * Lines));
    }

    [MethodImpl(Jit.Inline)]
    private static void Keep<T>(T slope, T level, float* memory)
        where T : unmanaged, ILanes<T>
    {
        // The level is up to a million times the signal, and must not outlive a slope that has been cut off.
        T.ZeroUnder(slope, T.All(LineMatrix.Silence * 1e-6f)).Store(memory);
        T.ZeroUnder(level, T.All(LineMatrix.Silence)).Store(memory + Lines);
    }

    /// <summary>A Butterworth shelf as Gain * (1 + (c2 d + c3) / (d² + (1 - c0) d + c1)), with d = z - 1.</summary>
    private static (double Gain, double[] Coefficients) HighShelf(double warpedCorner, double decibels)
    {
        // The bilinear transform takes s² + √2 w s + w² to this, up to a common factor.
        static (double Square, double Linear, double Constant) Quadratic(double w) =>
            (1 + (Math.Sqrt(2) * w) + (w * w), (2 * Math.Sqrt(2) * w) + (4 * w * w), 4 * w * w);

        double spread = Decibels.ToAmplitude(decibels / 4);
        (double Square, double Linear, double Constant) top = Quadratic(warpedCorner / spread), bottom = Quadratic(warpedCorner * spread);
        (double linear, double constant) = (bottom.Linear / bottom.Square, bottom.Constant / bottom.Square);
        return (
            Decibels.ToAmplitude(decibels) * top.Square / bottom.Square,
            [1 - linear, constant, (top.Linear / top.Square) - linear, (top.Constant / top.Square) - constant]);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct Shelf<T>(float* c)
        where T : unmanaged, ILanes<T>
    {
        private readonly T _c0 = T.Load(c), _c1 = T.Load(c + Lines), _c2 = T.Load(c + (2 * Lines)), _c3 = T.Load(c + (3 * Lines));

        [MethodImpl(Jit.Inline)]
        public T Step(T x, ref T slope, ref T level)
        {
            T y = x + T.MultiplyAdd(_c2, slope, _c3 * level);
            T next = T.MultiplyAdd(_c0, slope, T.MultiplySubtract(_c1, level, x));
            level += slope;
            slope = next;
            return y;
        }
    }
}
