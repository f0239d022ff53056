using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The part of <see cref="FadingSums{T}"/> that <see cref="ReflectionRenderer{T}"/> adds to, in the order in which it does so. The left
/// and the right ear lie side by side for each vector of bins.
/// </summary>
internal sealed unsafe class EarSums<T>(FrameFft<T> fft)
    where T : unmanaged, ILanes<T>
{
    private const int Hops = BlockGrid.HopsPerBlock;
    private const int Stride = BlockGrid.HopsPerStride;

    /// <summary>Floats between rows, which keep them out of each other's cache sets.</summary>
    private const int Gap = 80;

    /// <summary>For each control point and vector: the hop before the point and the hop after it, through its filters.</summary>
    private readonly AlignedBuffer _ofPoints = new((Hops + 1) * ((4 * fft.Size) + Gap));

    /// <summary>For each hop: all bins through the filters at its stride's start, and then through those at its stride's end.</summary>
    private readonly AlignedBuffer _ofStrides = new(Hops * ((4 * fft.Size) + Gap));

    /// <summary>A stride's frames for each of two paths, and then silence.</summary>
    private readonly AlignedBuffer _frames = new(3 * Stride * (fft.Size + Gap));
    private readonly bool[] _isPointUsed = new bool[Hops + 1];
    private readonly bool[] _isStrideUsed = new bool[Hops / Stride];

    /// <summary>The filters of a path that waits for a second, with which it will share a pass over the sums; or null.</summary>
    private float* _waitingStart;
    private float* _waitingEnd;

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
    public float* Frame(int hop) => FramesOf(_waitingStart is null ? 0 : 1) + (hop * (fft.Size + Gap));

    /// <summary>Adds those frames through filters that change evenly over the stride. The filters must last until it is finished.</summary>
    public void AddStride(int firstHop, float* start, float* end)
    {
        if (_waitingStart is null)
        {
            _waitingStart = start;
            _waitingEnd = end;
            return;
        }

        AddToWaiting(firstHop, FramesOf(1), start, end);
    }

    /// <summary>Must be called before the paths go on to another stride.</summary>
    public void FinishStride(int firstHop)
    {
        if (_waitingStart is not null)
        {
            AddToWaiting(firstHop, FramesOf(2), _waitingStart, _waitingEnd);
        }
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
    private static void AddTwoProducts(ComplexLanes<T> x, ComplexLanes<T> f, ComplexLanes<T> y, ComplexLanes<T> g, float* sums, nint part)
    {
        T re = T.MultiplyAdd(x.Re, f.Re, sums + (part * T.Count)), im = T.MultiplyAdd(x.Re, f.Im, sums + ((part + 1) * T.Count));
        ComplexLanes<T> sum = ComplexLanes<T>.MultiplyAdd(y, g, new(T.MultiplySubtract(x.Im, f.Im, re), T.MultiplyAdd(x.Im, f.Re, im)));
        sum.Re.Store(sums + (part * T.Count));
        sum.Im.Store(sums + ((part + 1) * T.Count));
    }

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

    /// <summary>Adds two paths' strides, each through its filters for both ears at one end.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void AddStrides(float* frames, float* filters, float* otherFrames, float* otherFilters, float* sums, nint bins)
    {
        nint nextFrame = (2 * bins) + Gap, nextSums = (8 * bins) + Gap;
        float* imaginary = frames + bins, otherImaginary = otherFrames + bins;
        for (nint i = 0; i < bins; i += T.Count, filters += 4 * T.Count, otherFilters += 4 * T.Count, sums += 4 * T.Count)
        {
            ComplexLanes<T> left = Pair(filters, 0), right = Pair(filters, 1);
            ComplexLanes<T> otherLeft = Pair(otherFilters, 0), otherRight = Pair(otherFilters, 1);
            float* sum = sums;
            for (nint at = i, end = Stride * nextFrame; at < end; at += nextFrame, sum += nextSums)
            {
                ComplexLanes<T> x = new(T.Load(frames + at), T.Load(imaginary + at));
                ComplexLanes<T> y = new(T.Load(otherFrames + at), T.Load(otherImaginary + at));
                AddTwoProducts(x, left, y, otherLeft, sum, 0);
                AddTwoProducts(x, right, y, otherRight, sum, 2);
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
        for (nint i = 0; i < bins; i += T.Count, from += 4 * T.Count)
        {
            ComplexLanes<T> first = Take(from, 0), rise = Take(from + (4 * bins), 0) - first;
            Add(first + (rise * startShare), start + i, bins);
            Add(first + (rise * endShare), end + i, bins);
        }
    }

    private void AddToWaiting(int firstHop, float* frames, float* start, float* end)
    {
        float* sums = RowOf(_ofStrides, firstHop);
        AddStrides(FramesOf(0), _waitingStart, frames, start, sums, fft.Bins);
        AddStrides(FramesOf(0), _waitingEnd, frames, end, sums + (2 * fft.Size), fft.Bins);
        _isStrideUsed[firstHop / Stride] = true;
        _waitingStart = null;
    }

    private float* FramesOf(int path) => _frames.Row(path, Stride * (fft.Size + Gap));

    private float* RowOf(AlignedBuffer sums, int row) => sums.Row(row, (4 * fft.Size) + Gap);
}
