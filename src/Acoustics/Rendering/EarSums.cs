using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The part of <see cref="FadingSums{T}"/> that comes from reflections with one spacing of their filters. Each hop has a sum through the
/// filters before it and one through those after it. The left and the right ear lie side by side for each vector of bins.
/// </summary>
/// <remarks>
/// Fetching the filters and the sums would take longer than multiplying them. So a few paths are added together, a run of bins at a
/// time, and their filters never leave the first-level cache.
/// </remarks>
/// <param name="maxPaths">How many may be queued.</param>
internal sealed unsafe class EarSums<T>(FrameFft<T> fft, int hopsPerFilter, int maxPaths)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Floats between rows, which keep them out of each other's cache sets.</summary>
    public const int Gap = 80;

    private const int Hops = BlockGrid.HopsPerBlock;
    private const int RunBins = 64;

    /// <summary>In one run of both ears' filters.</summary>
    private const int FilterFloats = 4 * RunBins;

    /// <summary>Two rows for each hop, from the one before the block to the one after it. Those two stay silent.</summary>
    private readonly AlignedBuffer _sums = new(2 * (Hops + 2) * ((2 * fft.Size) + Gap));

    /// <summary>The present run of each path's filters at one control point.</summary>
    private readonly AlignedBuffer _filters = new(maxPaths * FilterFloats);
    private readonly List<Reflection<T>> _queue = [];
    private bool _isUsed;

    public void Enqueue(Reflection<T> path)
    {
        Debug.Assert(path.HopsPerFilter == hopsPerFilter, "The path's filters have this spacing.");
        _queue.Add(path);
    }

    public void AddQueued()
    {
        if (_queue.Count > 0)
        {
            Add(CollectionsMarshal.AsSpan(_queue));
            _queue.Clear();
            _isUsed = true;
        }
    }

    /// <summary>Adds all into the block's sums, and is then empty.</summary>
    public void MoveInto(FadingSums<T> sums)
    {
        for (int hop = 0; hop < Hops && _isUsed; hop++)
        {
            float startShare = (float)(hop % hopsPerFilter) / hopsPerFilter, endShare = startShare + (1f / hopsPerFilter);
            for (int ear = 0; ear < 2; ear++)
            {
                float* earlier = ThroughEarlier(hop) + (2 * ear * T.Count), later = ThroughLater(hop) + (2 * ear * T.Count);
                Move(earlier, later, startShare, endShare, sums.AtStart(hop, ear), sums.AtEnd(hop, ear), fft.Bins);
            }
        }

        _isUsed = false;
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Ear(float* both, int ear) => ComplexLanes<T>.Load(both + (2 * ear * T.Count), T.Count);

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Take(float* at)
    {
        ComplexLanes<T> sum = ComplexLanes<T>.Load(at, T.Count);
        default(ComplexLanes<T>).Store(at, T.Count);
        return sum;
    }

    /// <summary>Adds a run of two hops of all paths through one point's filters. The sums stay in registers meanwhile.</summary>
    /// <param name="offset">Where the run of the first hop lies in each path's frames.</param>
    [MethodImpl(Jit.Kernel)]
    private static void AddTwoHops(float** frames, nint paths, nint offset, nint bins, float* filters, float* sums, float* nextSums)
    {
        nint nextFrame = (2 * bins) + Gap;
        for (nint end = offset + RunBins; offset < end; offset += T.Count)
        {
            ComplexLanes<T> left = Ear(sums, 0), right = Ear(sums, 1), nextLeft = Ear(nextSums, 0), nextRight = Ear(nextSums, 1);
            float* filter = filters;
            for (nint path = 0; path < paths; path++, filter += FilterFloats)
            {
                ComplexLanes<T> toLeft = Ear(filter, 0), toRight = Ear(filter, 1);
                float* frame = frames[path] + offset;
                ComplexLanes<T> x = ComplexLanes<T>.Load(frame, bins);
                left = ComplexLanes<T>.MultiplyAdd(x, toLeft, left);
                right = ComplexLanes<T>.MultiplyAdd(x, toRight, right);
                x = ComplexLanes<T>.Load(frame + nextFrame, bins);
                nextLeft = ComplexLanes<T>.MultiplyAdd(x, toLeft, nextLeft);
                nextRight = ComplexLanes<T>.MultiplyAdd(x, toRight, nextRight);
            }

            left.Store(sums, T.Count);
            right.Store(sums + (2 * T.Count), T.Count);
            nextLeft.Store(nextSums, T.Count);
            nextRight.Store(nextSums + (2 * T.Count), T.Count);
            filters += 4 * T.Count;
            sums += 4 * T.Count;
            nextSums += 4 * T.Count;
        }
    }

    /// <summary>The shares tell how far the hop's start and its end lie on the way from the earlier filters to the later.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void Move(float* earlier, float* later, float startShare, float endShare, float* start, float* end, nint bins)
    {
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T> first = Take(earlier + (4 * i)), rise = Take(later + (4 * i)) - first;
            (ComplexLanes<T>.Load(start + i, bins) + (first + (rise * T.All(startShare)))).Store(start + i, bins);
            (ComplexLanes<T>.Load(end + i, bins) + (first + (rise * T.All(endShare)))).Store(end + i, bins);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void Add(ReadOnlySpan<Reflection<T>> paths)
    {
        nint bins = fft.Bins;
        float* filters = _filters.At(0, paths.Length * FilterFloats);
        float** frames = stackalloc float*[paths.Length];
        for (int path = 0; path < paths.Length; path++)
        {
            frames[path] = paths[path].Frame(0);
        }

        // Hops go in twos. With filters at every control point, the two lie on both sides of it, and one may lie outside the block.
        int outside = hopsPerFilter % 2;
        for (nint bin = 0; bin < bins; bin += RunBins)
        {
            for (int point = 0; point <= Hops; point += hopsPerFilter)
            {
                for (int path = 0; path < paths.Length; path++)
                {
                    paths[path].FiltersAt(point).Write(bin, bin + RunBins, bins, filters + (path * FilterFloats));
                }

                for (int hop = Math.Max(point - hopsPerFilter, -outside); hop < Math.Min(point + hopsPerFilter, Hops + outside); hop += 2)
                {
                    float* sums = hop < point ? ThroughLater(hop) : ThroughEarlier(hop);
                    float* nextSums = hop + 1 < point ? ThroughLater(hop + 1) : ThroughEarlier(hop + 1);
                    nint offset = (hop * ((2 * bins) + Gap)) + bin;
                    AddTwoHops(frames, paths.Length, offset, bins, filters, sums + (4 * bin), nextSums + (4 * bin));
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private float* ThroughEarlier(int hop) => _sums.Row(2 * (hop + 1), (2 * fft.Size) + Gap);

    [MethodImpl(Jit.Inline)]
    private float* ThroughLater(int hop) => _sums.Row((2 * (hop + 1)) + 1, (2 * fft.Size) + Gap);
}
