using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Reverb;

/// <summary>
/// Operations on a chunk of each of the network's lines. Rows are passed as sixteen pointers, so that they can be read
/// from the delay lines and written to them where they lie.
/// </summary>
internal static unsafe class LineMatrix
{
    public const int Lines = 16;

    /// <summary>Samples processed at a time. No feedback line is shorter, so a chunk never needs its own output.</summary>
    public const int ChunkLength = 128;

    public const int Length = Lines * ChunkLength;

    /// <summary>-300 dB. A decaying tail is cut off here, long before it reaches the slow denormal numbers.</summary>
    public const float Silence = 1e-15f;

    /// <summary>Scales each row, then mixes the rows by a Hadamard matrix, which with gains of ±1/4 loses no energy.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Mix<T>(float** from, ReadOnlySpan<float> gains, float** to)
        where T : unmanaged, ILanes<T>
    {
        Debug.Assert(gains.Length == Lines, "There is a gain for each row.");
        fixed (float* g = gains)
        {
            for (nint i = 0; i < ChunkLength; i += T.Count)
            {
                LoadFour(from, g, i, out T a0, out T a1, out T a2, out T a3);
                LoadFour(from + 4, g + 4, i, out T b0, out T b1, out T b2, out T b3);
                LoadFour(from + 8, g + 8, i, out T c0, out T c1, out T c2, out T c3);
                LoadFour(from + 12, g + 12, i, out T d0, out T d1, out T d2, out T d3);
                StoreFour(to, i, a0, b0, c0, d0);
                StoreFour(to + 1, i, a1, b1, c1, d1);
                StoreFour(to + 2, i, a2, b2, c2, d2);
                StoreFour(to + 3, i, a3, b3, c3, d3);
            }
        }
    }

    /// <summary>to += from, row by row.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Add<T>(float** from, float** to)
        where T : unmanaged, ILanes<T>
    {
        for (int line = 0; line < Lines; line++)
        {
            float* addend = from[line], sum = to[line];
            for (nint i = 0; i < ChunkLength; i += T.Count)
            {
                (T.Load(sum + i) + T.Load(addend + i)).Store(sum + i);
            }
        }
    }

    /// <summary>One weighted sum of some rows, a multiple of two of them.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Combine<T>(float** rows, ReadOnlySpan<float> weights, float* output)
        where T : unmanaged, ILanes<T>
    {
        Debug.Assert(weights.Length % 2 == 0 && weights.Length <= Lines, "Rows are summed in pairs.");
        for (nint i = 0; i < ChunkLength; i += T.Count)
        {
            T even = default, odd = default;
            for (int line = 0; line + 1 < weights.Length; line += 2)
            {
                even = T.MultiplyAdd(T.Load(rows[line] + i), T.All(weights[line]), even);
                odd = T.MultiplyAdd(T.Load(rows[line + 1] + i), T.All(weights[line + 1]), odd);
            }

            (even + odd).Store(output + i);
        }
    }

    /// <summary>Transposes rows into samples of all lines side by side, by interleaving four streams at a time, twice.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Interleave<T>(float** rows, float* scratch, float* chunk)
        where T : unmanaged, ILanes<T>
    {
        const int Quarter = Length / 4;
        for (int i = 0; i < 4; i++)
        {
            Zip<T>(rows[i], rows[i + 4], rows[i + 8], rows[i + 12], ChunkLength, scratch + (i * Quarter));
        }

        Zip<T>(scratch, scratch + Quarter, scratch + (2 * Quarter), scratch + (3 * Quarter), Quarter, chunk);
    }

    /// <summary>Undoes <see cref="Interleave"/>.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Separate<T>(float* chunk, float* scratch, float** rows)
        where T : unmanaged, ILanes<T>
    {
        const int Quarter = Length / 4;
        Unzip<T>(chunk, Quarter, scratch, scratch + Quarter, scratch + (2 * Quarter), scratch + (3 * Quarter));
        for (int i = 0; i < 4; i++)
        {
            Unzip<T>(scratch + (i * Quarter), ChunkLength, rows[i], rows[i + 4], rows[i + 8], rows[i + 12]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Zip<T>(float* first, float* second, float* third, float* fourth, nint count, float* to)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < count; i += T.Count, to += 4 * T.Count)
        {
            T a = T.Load(first + i), b = T.Load(second + i), c = T.Load(third + i), d = T.Load(fourth + i);
            T.Zip(ref a, ref c);
            T.Zip(ref b, ref d);
            T.Zip(ref a, ref b);
            T.Zip(ref c, ref d);
            a.Store(to);
            b.Store(to + T.Count);
            c.Store(to + (2 * T.Count));
            d.Store(to + (3 * T.Count));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Unzip<T>(float* from, nint count, float* first, float* second, float* third, float* fourth)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < count; i += T.Count, from += 4 * T.Count)
        {
            T a = T.Load(from), b = T.Load(from + T.Count), c = T.Load(from + (2 * T.Count)), d = T.Load(from + (3 * T.Count));
            T.Unzip(ref a, ref b);
            T.Unzip(ref c, ref d);
            T.Unzip(ref a, ref c);
            T.Unzip(ref b, ref d);
            a.Store(first + i);
            b.Store(second + i);
            c.Store(third + i);
            d.Store(fourth + i);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void LoadFour<T>(float** rows, float* gains, nint i, out T a, out T b, out T c, out T d)
        where T : unmanaged, ILanes<T>
    {
        T p = T.Load(rows[0] + i) * T.All(gains[0]), q = T.Load(rows[1] + i) * T.All(gains[1]);
        T r = T.Load(rows[2] + i) * T.All(gains[2]), s = T.Load(rows[3] + i) * T.All(gains[3]);
        T sum = p + q, difference = p - q, otherSum = r + s, otherDifference = r - s;
        a = sum + otherSum;
        b = difference + otherDifference;
        c = sum - otherSum;
        d = difference - otherDifference;
    }

    /// <summary>Into every fourth row.</summary>
    [MethodImpl(Jit.Inline)]
    private static void StoreFour<T>(float** rows, nint i, T p, T q, T r, T s)
        where T : unmanaged, ILanes<T>
    {
        T sum = p + q, difference = p - q, otherSum = r + s, otherDifference = r - s;
        (sum + otherSum).Store(rows[0] + i);
        (difference + otherDifference).Store(rows[4] + i);
        (sum - otherSum).Store(rows[8] + i);
        (difference - otherDifference).Store(rows[12] + i);
    }
}
