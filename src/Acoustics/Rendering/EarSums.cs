using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The part of <see cref="FadingSums{T}"/> that <see cref="ReflectionRenderer{T}"/> adds to, in the order in which it does so. Each row
/// holds four sums for each vector of bins: the left and the right ear of one product, and then of another.
/// </summary>
internal sealed unsafe class EarSums<T>(FrameFft<T> fft)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Paths that share one pass over the sums, whose loads and stores cost more than the products.</summary>
    private const int StridesTogether = 4;

    private const int Hops = BlockGrid.HopsPerBlock;
    private const int Stride = BlockGrid.HopsPerStride;

    /// <summary>Floats between rows, which keep them out of each other's cache sets.</summary>
    private const int Gap = 80;

    /// <summary>For each control point: the hop before it and the hop after it, through its filters.</summary>
    private readonly AlignedBuffer _ofPoints = new((Hops + 1) * ((4 * fft.Size) + Gap));

    /// <summary>For each hop: through the filters at its stride's start, and through those at its stride's end.</summary>
    private readonly AlignedBuffer _ofStrides = new(Hops * ((4 * fft.Size) + Gap));
    private readonly AlignedBuffer _frames = new(StridesTogether * Stride * (fft.Size + Gap));
    private readonly bool[] _isPointUsed = new bool[Hops + 1];
    private readonly bool[] _isStrideUsed = new bool[Hops / Stride];
    private readonly Waiting[] _waiting = new Waiting[StridesTogether];
    private int _waitingCount;

    /// <summary>Adds one vector of a frame's bins to both ears.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddProducts(ComplexLanes<T> frame, ComplexLanes<T> left, ComplexLanes<T> right, float* sums, nint first)
    {
        AddProduct(frame, left, sums, first);
        AddProduct(frame, right, sums, first + 2);
    }

    public float* AtPoint(int point)
    {
        _isPointUsed[point] = true;
        return RowOf(_ofPoints, point);
    }

    /// <summary>Where the spectra of the next stride's hops are to be put.</summary>
    public float* Frame(int hop) => _frames.Row((_waitingCount * Stride) + hop, fft.Size + Gap);

    /// <summary>Adds those frames through filters that change evenly over the stride. The filters must last until it is finished.</summary>
    public void AddStride(int firstHop, float* start, float* end)
    {
        _waiting[_waitingCount] = new Waiting(Frame(0), start, end);
        _waitingCount++;
        if (_waitingCount == StridesTogether)
        {
            FinishStride(firstHop);
        }
    }

    /// <summary>Must be called before the paths go on to another stride.</summary>
    public void FinishStride(int firstHop)
    {
        if (_waitingCount == 0)
        {
            return;
        }

        _isStrideUsed[firstHop / Stride] = true;
        fixed (Waiting* paths = _waiting)
        {
            AddStrides(paths, paths + _waitingCount, RowOf(_ofStrides, firstHop), fft.Bins);
        }

        _waitingCount = 0;
    }

    /// <summary>Adds all into the block's sums, and is then empty.</summary>
    public void MoveInto(FadingSums<T> sums)
    {
        for (int point = 0; point <= Hops; point++)
        {
            if (_isPointUsed[point])
            {
                MovePoint(RowOf(_ofPoints, point), sums.At(point), fft.Bins);
            }
        }

        for (int hop = 0; hop < Hops; hop++)
        {
            for (int ear = 0; ear < 2 && _isStrideUsed[hop / Stride]; ear++)
            {
                MoveHop(RowOf(_ofStrides, hop) + (2 * ear * T.Count), hop % Stride, sums.AtStart(hop, ear), sums.AtEnd(hop, ear), fft.Bins);
            }
        }

        Array.Clear(_isPointUsed);
        Array.Clear(_isStrideUsed);
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Pair(float* at, int index) => ComplexLanes<T>.Load(at + (2 * index * T.Count), T.Count);

    [MethodImpl(Jit.Inline)]
    private static void AddProduct(ComplexLanes<T> x, ComplexLanes<T> filter, float* sums, nint part)
    {
        T re = T.MultiplyAdd(x.Re, filter.Re, sums + (part * T.Count));
        T im = T.MultiplyAdd(x.Re, filter.Im, sums + ((part + 1) * T.Count));
        T.MultiplySubtract(x.Im, filter.Im, re).Store(sums + (part * T.Count));
        T.MultiplyAdd(x.Im, filter.Re, im).Store(sums + ((part + 1) * T.Count));
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Plus(ComplexLanes<T> sum, ComplexLanes<T> x, float* filters, nint part) =>
        ComplexLanes<T>.MultiplyAdd(x, new(T.Load(filters + (part * T.Count)), T.Load(filters + ((part + 1) * T.Count))), sum);

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Take(float* at, int index)
    {
        ComplexLanes<T> sum = Pair(at, index);
        default(ComplexLanes<T>).Store(at + (2 * index * T.Count), T.Count);
        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static void Add(ComplexLanes<T> value, float* spectrum, nint bins) =>
        (ComplexLanes<T>.Load(spectrum, bins) + value).Store(spectrum, bins);

    [MethodImpl(Jit.Kernel)]
    private static void AddStrides(Waiting* first, Waiting* last, float* sums, nint bins)
    {
        nint nextFrame = (2 * bins) + Gap, nextSums = (8 * bins) + Gap;
        for (nint i = 0, filter = 0; i < bins; i += T.Count, filter += 4 * T.Count)
        {
            float* sum = sums + (8 * i);
            for (nint frame = i; frame < Stride * nextFrame; frame += nextFrame, sum += nextSums)
            {
                ComplexLanes<T> a = Pair(sum, 0), b = Pair(sum, 1), c = Pair(sum, 2), d = Pair(sum, 3);
                for (Waiting* path = first; path < last; path++)
                {
                    ComplexLanes<T> x = ComplexLanes<T>.Load(path->Frames + frame, bins);
                    float* start = path->Start + filter, end = path->End + filter;
                    a = Plus(a, x, start, 0);
                    b = Plus(b, x, start, 2);
                    c = Plus(c, x, end, 0);
                    d = Plus(d, x, end, 2);
                }

                a.Store(sum, T.Count);
                b.Store(sum + (2 * T.Count), T.Count);
                c.Store(sum + (4 * T.Count), T.Count);
                d.Store(sum + (6 * T.Count), T.Count);
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void MovePoint(float* from, float* sums, nint bins)
    {
        for (float* last = sums + bins; sums < last; sums += T.Count, from += 8 * T.Count)
        {
            Add(Take(from, 0), sums, bins);
            Add(Take(from, 1), sums + (4 * bins), bins);
            Add(Take(from, 2), sums + (2 * bins), bins);
            Add(Take(from, 3), sums + (6 * bins), bins);
        }
    }

    /// <param name="place">The hop's place in its stride.</param>
    [MethodImpl(Jit.Kernel)]
    private static void MoveHop(float* from, int place, float* start, float* end, nint bins)
    {
        T startShare = T.All((float)place / Stride), endShare = T.All((place + 1f) / Stride);
        for (nint i = 0; i < bins; i += T.Count, from += 8 * T.Count)
        {
            ComplexLanes<T> first = Take(from, 0), rise = Take(from, 2) - first;
            Add(first + (rise * startShare), start + i, bins);
            Add(first + (rise * endShare), end + i, bins);
        }
    }

    private float* RowOf(AlignedBuffer sums, int row) => sums.Row(row, (4 * fft.Size) + Gap);

    private readonly struct Waiting(float* frames, float* start, float* end)
    {
        public readonly float* Frames = frames, Start = start, End = end;
    }
}
