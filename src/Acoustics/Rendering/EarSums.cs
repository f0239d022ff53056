using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// The part of <see cref="FadingSums{T}"/> that comes from reflections with one spacing of their filters. Each hop has a sum through the
/// filters before it and one through those after it.
/// </summary>
/// <remarks>
/// Fetching the filters and the sums would take longer than multiplying them. So a few paths are added together, a run of bins at a
/// time, and the sums lie in the order in which that meets them: by run, control point, vector of bins, hop, and then ear.
/// </remarks>
internal sealed unsafe class EarSums<T>(FrameFft<T> fft, EarSpectra<T> spectra, int hopsPerFilter)
    where T : unmanaged, ILanes<T>
{
    private const int Hops = BlockGrid.HopsPerBlock;
    private const int Paths = EarProducts<T>.Paths;
    private const int RunBins = EarProducts<T>.RunBins;

    private readonly int _points = (Hops / hopsPerFilter) + 1;

    /// <summary>Each control point has the hops on both its sides. Those outside the block stay silent.</summary>
    private readonly AlignedBuffer _sums = new(((Hops / hopsPerFilter) + 1) * 2 * hopsPerFilter * 2 * fft.Size);

    /// <summary>For each control point, those of each path.</summary>
    private readonly EarFilters<T>[] _filters = new EarFilters<T>[((Hops / hopsPerFilter) + 1) * Paths];

    /// <summary>One run of each path's filters at one control point, multiplied out.</summary>
    private readonly AlignedBuffer _products = new(Paths * 4 * RunBins);

    /// <summary>The rows of the head's spectra that the filters blend. One that a path leaves and takes up again is there twice.</summary>
    private readonly nint[] _rows = new nint[((Hops / hopsPerFilter) + 1) * Paths * 3];

    private bool _isUsed;

    /// <summary>Adds up to <see cref="EarProducts{T}.Paths"/> paths, whose frames are ready.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Add(ReadOnlySpan<Reflection<T>> paths, Emitter<T> source, PathShaper<T> shaper)
    {
        Debug.Assert(paths.Length is > 0 and <= Paths, "The paths can be added together.");
        _isUsed = true;
        int rowCount = ListRows(paths);
        float** frames = stackalloc float*[Paths];
        for (int path = 0; path < Paths; path++)
        {
            // A path that is missing borrows the frames of another, and its filters are silent.
            frames[path] = paths[Math.Min(path, paths.Length - 1)].Frame(0);
        }

        _products.Span[(paths.Length * 4 * RunBins)..].Clear();
        for (int path = 0; path < paths.Length; path++)
        {
            Debug.Assert(paths[path].HopsPerFilter == hopsPerFilter, "The path's filters have this spacing.");
            paths[path].WriteFilters(source, shaper, _filters.AsSpan(path), Paths);
        }

        fixed (EarFilters<T>* filters = _filters)
        fixed (nint* rows = _rows)
        {
            AddRuns(filters, frames, paths.Length, (float**)rows, rowCount);
        }
    }

    /// <summary>Adds all into the block's sums, and is then empty.</summary>
    public void MoveInto(FadingSums<T> sums)
    {
        for (int hop = 0; hop < Hops && _isUsed; hop++)
        {
            Move(hop, 0, sums.AtStart(hop, 0), sums.AtEnd(hop, 0));
            Move(hop, 1, sums.AtStart(hop, 1), sums.AtEnd(hop, 1));
        }

        _isUsed = false;
    }

    [MethodImpl(Jit.Inline)]
    private static ComplexLanes<T> Take(float* at)
    {
        ComplexLanes<T> sum = ComplexLanes<T>.Load(at, T.Count);
        default(ComplexLanes<T>).Store(at, T.Count);
        return sum;
    }

    /// <summary>Fills <see cref="_rows"/>, and returns their number.</summary>
    [MethodImpl(Jit.Kernel)]
    private int ListRows(ReadOnlySpan<Reflection<T>> paths)
    {
        int count = 0;
        foreach (Reflection<T> path in paths)
        {
            Blend before = Blend.Only(-1);
            for (int point = 0; point <= Hops; point += hopsPerFilter)
            {
                Blend blend = path.BlendAt(point);
                foreach (int direction in (ReadOnlySpan<int>)[blend.A, blend.B, blend.C])
                {
                    _rows[count] = (nint)spectra.RowOf(direction);
                    count += (direction != before.A) & (direction != before.B) & (direction != before.C) ? 1 : 0;
                }

                before = blend;
            }
        }

        return count;
    }

    [MethodImpl(Jit.Kernel)]
    private void AddRuns(EarFilters<T>* filters, float** frames, nint paths, float** rows, nint rowCount)
    {
        nint bins = fft.Bins, frameFloats = (2 * bins) + EarProducts<T>.FrameGap, rowsPerPoint = (rowCount + _points - 1) / _points;
        float* products = _products.At(0, _products.Length);
        for (nint bin = 0; bin < bins; bin += RunBins)
        {
            // A whole set does not fit in a core's cache. So each control point asks for its share of the rows' next run.
            float** nextRow = rows, endRow = rows + (bin + RunBins < bins ? rowCount : 0);
            for (int point = 0; point < _points; point++)
            {
                nint share = Math.Min(rowsPerPoint, (nint)(endRow - nextRow)), firstHop = (point - 1) * hopsPerFilter;
                var ahead = new RowsAhead(nextRow, nextRow += share);
                EarFilters<T>* atPoint = filters + (point * Paths);
                if (hopsPerFilter == 1)
                {
                    EarProducts<T>.AddTwoHops(atPoint, frames, paths, firstHop * frameFloats, bin, bins, SumsAt(bin, point), ahead);
                    continue;
                }

                for (nint path = 0; path < paths; path++)
                {
                    atPoint[path].Write(bin, bin + RunBins, bins, products + (path * 4 * RunBins));
                }

                nint from = Math.Max(firstHop, 0), to = Math.Min(firstHop + (2 * hopsPerFilter), Hops);
                float* sums = SumsAt(bin, point) + ((from - firstHop) * 4 * T.Count);
                EarProducts<T>.AddStrides(products, frames, from, to, bin, bins, sums, ahead);
            }
        }
    }

    /// <summary>Adds a hop's sums to those for its start and its end, which lie part of the way from one filter to the next.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Move(int hop, int ear, float* start, float* end)
    {
        (int point, int past) = Math.DivRem(hop, hopsPerFilter);
        T startShare = T.All((float)past / hopsPerFilter), endShare = T.All((float)(past + 1) / hopsPerFilter);
        nint bins = fft.Bins, offset = ((4 * past) + (2 * ear)) * T.Count;
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T> first = Take(SumsAt(i, point) + offset + (hopsPerFilter * 4 * T.Count));
            ComplexLanes<T> rise = Take(SumsAt(i, point + 1) + offset) - first;
            (ComplexLanes<T>.Load(start + i, bins) + (first + (rise * startShare))).Store(start + i, bins);
            (ComplexLanes<T>.Load(end + i, bins) + (first + (rise * endShare))).Store(end + i, bins);
        }
    }

    /// <summary>Where a vector of bins has its first hop at a control point.</summary>
    [MethodImpl(Jit.Inline)]
    private float* SumsAt(nint bin, nint point)
    {
        nint inRun = bin & (RunBins - 1), floatsPerBin = 2 * hopsPerFilter * 4;
        return _sums.At((((bin - inRun) * _points) + (point * RunBins) + inRun) * floatsPerBin, (RunBins - inRun) * floatsPerBin);
    }
}
