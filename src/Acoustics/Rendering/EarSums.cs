using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The part of <see cref="FadingSums{T}"/> that <see cref="ReflectionRenderer{T}"/> adds to, in the order in which it does so: for each
/// hop and vector of bins, the left and the right ear at the hop's start, and then at its end.
/// </summary>
internal sealed unsafe class EarSums<T>(FrameFft<T> fft)
    where T : unmanaged, ILanes<T>
{
    private const int Stride = BlockGrid.HopsPerStride;

    /// <summary>Floats between rows, which keep them out of each other's cache sets.</summary>
    private const int Gap = 80;

    private readonly AlignedBuffer _frames = new(Stride * (fft.Size + Gap));
    private readonly AlignedBuffer _sums = new(BlockGrid.HopsPerBlock * ((4 * fft.Size) + Gap));
    private readonly bool[] _isUsed = new bool[BlockGrid.HopsPerBlock / Stride];

    /// <summary>Where the spectrum of one of a stride's hops is to be put.</summary>
    public float* Frame(int hop) => _frames.Row(hop, fft.Size + Gap);

    /// <summary>Adds one frame, or all of a stride's, through filters that change evenly from its start to its end.</summary>
    /// <param name="firstHop">The stride's first hop in the block.</param>
    /// <param name="hop">The first frame's place in the stride.</param>
    public void Add(int firstHop, int hop, int hops, float* start, float* end)
    {
        _isUsed[firstHop / Stride] = true;
        if (hops == 1)
        {
            AddOne(Frame(hop), start, end, SumsOf(firstHop + hop), fft.Bins);
        }
        else
        {
            AddStride(Frame(0), start, end, SumsOf(firstHop), fft.Bins);
        }
    }

    /// <summary>Adds all into the block's sums, and is then empty.</summary>
    public void MoveInto(FadingSums<T> sums)
    {
        for (int hop = 0; hop < BlockGrid.HopsPerBlock; hop++)
        {
            if (_isUsed[hop / Stride])
            {
                Move(SumsOf(hop), sums.AtStart(hop, 0), fft.Bins);
                Move(SumsOf(hop) + (2 * T.Count), sums.AtStart(hop, 1), fft.Bins);
                Move(SumsOf(hop) + (4 * T.Count), sums.AtEnd(hop, 0), fft.Bins);
                Move(SumsOf(hop) + (6 * T.Count), sums.AtEnd(hop, 1), fft.Bins);
            }
        }

        Array.Clear(_isUsed);
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Pair(float* at, int index) => ComplexLanes<T>.Load(at + (2 * index * T.Count), T.Count);

    [MethodImpl(Jit.Inline)]
    private static void AddProduct(ComplexLanes<T> x, ComplexLanes<T> filter, float* sums, int index) =>
        ComplexLanes<T>.MultiplyAdd(x, filter, Pair(sums, index)).Store(sums + (2 * index * T.Count), T.Count);

    [MethodImpl(Jit.Kernel)]
    private static void AddOne(float* frame, float* start, float* end, float* sums, nint bins)
    {
        for (float* last = frame + bins; frame < last; frame += T.Count, start += 4 * T.Count, end += 4 * T.Count, sums += 8 * T.Count)
        {
            ComplexLanes<T> x = ComplexLanes<T>.Load(frame, bins);
            AddProduct(x, Pair(start, 0), sums, 0);
            AddProduct(x, Pair(start, 1), sums, 1);
            AddProduct(x, Pair(end, 0), sums, 2);
            AddProduct(x, Pair(end, 1), sums, 3);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void AddStride(float* frames, float* start, float* end, float* sums, nint bins)
    {
        nint nextFrame = (2 * bins) + Gap, nextSums = (8 * bins) + Gap;
        T share = T.All(1f / Stride);
        for (float* last = frames + bins; frames < last; frames += T.Count, start += 4 * T.Count, end += 4 * T.Count, sums += 8 * T.Count)
        {
            ComplexLanes<T> left = Pair(start, 0), right = Pair(start, 1);
            ComplexLanes<T> leftStep = (Pair(end, 0) - left) * share, rightStep = (Pair(end, 1) - right) * share;
            float* frame = frames, sum = sums;
            for (int hop = 0; hop < Stride; hop++, frame += nextFrame, sum += nextSums)
            {
                ComplexLanes<T> x = ComplexLanes<T>.Load(frame, bins);
                AddProduct(x, left, sum, 0);
                AddProduct(x, right, sum, 1);
                left += leftStep;
                right += rightStep;
                AddProduct(x, left, sum, 2);
                AddProduct(x, right, sum, 3);
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Move(float* from, float* spectrum, nint bins)
    {
        for (float* last = spectrum + bins; spectrum < last; spectrum += T.Count, from += 8 * T.Count)
        {
            (ComplexLanes<T>.Load(spectrum, bins) + Pair(from, 0)).Store(spectrum, bins);
            default(ComplexLanes<T>).Store(from, T.Count);
        }
    }

    private float* SumsOf(int hop) => _sums.Row(hop, (4 * fft.Size) + Gap);
}
