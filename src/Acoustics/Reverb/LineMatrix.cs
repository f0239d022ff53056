using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>Operations on a chunk of the network's signals, held as one row of samples for each line.</summary>
internal static unsafe class LineMatrix
{
    public const int Lines = 16;

    /// <summary>Samples processed at a time. No feedback line is shorter, so a chunk never needs its own output.</summary>
    public const int ChunkLength = 128;

    public const int Length = Lines * ChunkLength;

    /// <summary>-300 dB. A decaying tail is cut off here, long before it reaches the slow denormal numbers.</summary>
    public const float Silence = 1e-15f;

    /// <summary>Scales each row, then mixes the rows by a Hadamard matrix, which with gains of ±1/4 loses no energy.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Mix<T>(float* rows, ReadOnlySpan<float> gains)
        where T : unmanaged, ILanes<T>
    {
        for (int line = 0; line < Lines; line += 4)
        {
            MixFour(rows + (line * ChunkLength), ChunkLength, T.All(gains[line]), T.All(gains[line + 1]), T.All(gains[line + 2]), T.All(gains[line + 3]));
        }

        T one = T.All(1);
        for (int line = 0; line < 4; line++)
        {
            MixFour(rows + (line * ChunkLength), 4 * ChunkLength, one, one, one, one);
        }
    }

    /// <summary>One weighted sum of the rows.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Combine<T>(float* rows, ReadOnlySpan<float> weights, float* output)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < ChunkLength; i += T.Count)
        {
            T sum = default;
            for (int line = 0; line < Lines; line++)
            {
                sum = T.MultiplyAdd(T.Load(rows + (line * ChunkLength) + i), T.All(weights[line]), sum);
            }

            sum.Store(output + i);
        }
    }

    /// <summary>Transposes rows into samples of all lines side by side: four perfect shuffles, as there are 2⁴ lines.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Interleave<T>(float* chunk, float* scratch)
        where T : unmanaged, ILanes<T>
    {
        for (int pass = 0; pass < 4; pass++)
        {
            float* from = int.IsEvenInteger(pass) ? chunk : scratch, to = int.IsEvenInteger(pass) ? scratch : chunk;
            for (nint i = 0; i < Length / 2; i += T.Count)
            {
                T a = T.Load(from + i), b = T.Load(from + (Length / 2) + i);
                T.Zip(ref a, ref b);
                a.Store(to + (2 * i));
                b.Store(to + (2 * i) + T.Count);
            }
        }
    }

    /// <summary>Undoes <see cref="Interleave"/>.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Separate<T>(float* chunk, float* scratch)
        where T : unmanaged, ILanes<T>
    {
        for (int pass = 0; pass < 4; pass++)
        {
            float* from = int.IsEvenInteger(pass) ? chunk : scratch, to = int.IsEvenInteger(pass) ? scratch : chunk;
            for (nint i = 0; i < Length / 2; i += T.Count)
            {
                T a = T.Load(from + (2 * i)), b = T.Load(from + (2 * i) + T.Count);
                T.Unzip(ref a, ref b);
                a.Store(to + i);
                b.Store(to + (Length / 2) + i);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private static void MixFour<T>(float* first, nint stride, T gainA, T gainB, T gainC, T gainD)
        where T : unmanaged, ILanes<T>
    {
        for (float* x = first; x < first + ChunkLength; x += T.Count)
        {
            T a = T.Load(x) * gainA, b = T.Load(x + stride) * gainB, c = T.Load(x + (2 * stride)) * gainC, d = T.Load(x + (3 * stride)) * gainD;
            (a, b, c, d) = (a + b, a - b, c + d, c - d);
            (a + c).Store(x);
            (b + d).Store(x + stride);
            (a - c).Store(x + (2 * stride));
            (b - d).Store(x + (3 * stride));
        }
    }
}
