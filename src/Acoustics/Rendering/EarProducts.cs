using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Some rows of <see cref="EarSpectra{T}"/> that are to be asked for before they are needed.</summary>
internal readonly unsafe struct RowsAhead(float** first, float** end)
{
    [MethodImpl(Jit.Inline)]
    public void AskFor<T>(nint bin)
        where T : unmanaged, ILanes<T>
    {
        for (float** row = first; row < end; row++)
        {
            Prefetch.FourVectors<T>(*row + (4 * bin));
        }
    }
}

/// <summary>The inner loops of <see cref="EarSums{T}"/>. Each adds one run of bins, through the filters of one control point.</summary>
internal static unsafe class EarProducts<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many go together. With more, their frames and responses push the sums out of the second-level cache.</summary>
    public const int Paths = 3;

    public const int RunBins = 64;

    /// <summary>Floats between a path's frames, which keep them out of each other's cache sets.</summary>
    public const int FrameGap = 80;

    /// <summary>For filters at every control point. The sums stay in registers, and each filter is made where it is used.</summary>
    /// <param name="offset">Where the first hop lies in each path's frames.</param>
    [MethodImpl(Jit.Kernel)]
    public static void AddTwoHops(
        EarFilters<T>* filters, float** frames, nint paths, nint offset, nint bin, nint bins, float* sums, RowsAhead ahead)
    {
        for (nint end = bin + RunBins; bin < end; bin += T.Count, sums += 8 * T.Count)
        {
            ahead.AskFor<T>(bin + RunBins);
            ComplexLanes<T> left = Load(sums, 0), right = Load(sums, 1), nextLeft = Load(sums, 2), nextRight = Load(sums, 3);
            EarFilters<T>* filter = filters;
            for (nint path = 0; path < paths; path++, filter++)
            {
                filter->At(bin, bins, out ComplexLanes<T> toLeft, out ComplexLanes<T> toRight);
                float* frame = frames[path] + (offset + bin);
                Add(ref left, ref right, ComplexLanes<T>.Load(frame, bins), toLeft, toRight);
                Add(ref nextLeft, ref nextRight, ComplexLanes<T>.Load(frame + (2 * bins) + FrameGap, bins), toLeft, toRight);
            }

            Store(left, sums, 0);
            Store(right, sums, 1);
            Store(nextLeft, sums, 2);
            Store(nextRight, sums, 3);
        }
    }

    /// <summary>For filters a stride apart, which stay in registers while the hops on both sides go through them.</summary>
    /// <param name="filters">For each of <see cref="Paths"/>, as <see cref="EarFilters{T}.Write"/> leaves them.</param>
    [MethodImpl(Jit.Kernel)]
    public static void AddStrides(
        float* filters, float** frames, nint firstHop, nint endHop, nint bin, nint bins, float* sums, RowsAhead ahead)
    {
        const int OfPath = 4 * RunBins;
        nint frameFloats = (2 * bins) + FrameGap;
        float* a = frames[0], b = frames[1], c = frames[2];
        for (nint end = bin + RunBins; bin < end; bin += T.Count, filters += 4 * T.Count, sums += 8 * BlockGrid.HopsPerStride * T.Count)
        {
            ahead.AskFor<T>(bin + RunBins);
            ComplexLanes<T> aLeft = Load(filters, 0), aRight = Load(filters, 1);
            ComplexLanes<T> bLeft = Load(filters + OfPath, 0), bRight = Load(filters + OfPath, 1);
            ComplexLanes<T> cLeft = Load(filters + (2 * OfPath), 0), cRight = Load(filters + (2 * OfPath), 1);
            float* sum = sums;
            for (nint re = (firstHop * frameFloats) + bin, last = endHop * frameFloats; re < last; re += frameFloats, sum += 4 * T.Count)
            {
                nint im = re + bins;
                ComplexLanes<T> left = Load(sum, 0), right = Load(sum, 1);
                Add(ref left, ref right, new(T.Load(a + re), T.Load(a + im)), aLeft, aRight);
                Add(ref left, ref right, new(T.Load(b + re), T.Load(b + im)), bLeft, bRight);
                Add(ref left, ref right, new(T.Load(c + re), T.Load(c + im)), cLeft, cRight);
                Store(left, sum, 0);
                Store(right, sum, 1);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Add(
        ref ComplexLanes<T> left, ref ComplexLanes<T> right, ComplexLanes<T> x, ComplexLanes<T> toLeft, ComplexLanes<T> toRight)
    {
        left.Re = T.MultiplyAdd(x.Re, toLeft.Re, left.Re);
        left.Im = T.MultiplyAdd(x.Re, toLeft.Im, left.Im);
        right.Re = T.MultiplyAdd(x.Re, toRight.Re, right.Re);
        right.Im = T.MultiplyAdd(x.Re, toRight.Im, right.Im);
        left.Re = T.MultiplySubtract(x.Im, toLeft.Im, left.Re);
        left.Im = T.MultiplyAdd(x.Im, toLeft.Re, left.Im);
        right.Re = T.MultiplySubtract(x.Im, toRight.Im, right.Re);
        right.Im = T.MultiplyAdd(x.Im, toRight.Re, right.Im);
    }

    /// <summary>One of some complex vectors that lie side by side.</summary>
    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Load(float* first, nint index) =>
        new(T.Load(first + (2 * index * T.Count)), T.Load(first + (((2 * index) + 1) * T.Count)));

    [MethodImpl(Jit.Inline)]
    private static void Store(ComplexLanes<T> value, float* first, nint index)
    {
        value.Re.Store(first + (2 * index * T.Count));
        value.Im.Store(first + (((2 * index) + 1) * T.Count));
    }
}
