using System.Diagnostics;
using System.Runtime.InteropServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Renders a head's reflections with one read and one transform for both ears. The read takes the mean of the ears' delays, and the
/// filters the rest. <see cref="Reflection{T}"/> says which paths allow that, and how often their filters must be made. One thread's.
/// </summary>
/// <remarks>
/// A few paths of about the same delay go through four hops together before any goes on. What they read then stays in the cache.
/// </remarks>
internal sealed unsafe class ReflectionRenderer<T>
    where T : unmanaged, ILanes<T>
{
    private const int Hops = BlockGrid.HopsPerStride;

    /// <summary>With more, their frames and responses push the sums and the source's samples out of the second-level cache.</summary>
    private const int PathsTogether = 3;

    private readonly PreparedScene<T> _scene;
    private readonly BlockGrid _grid;
    private readonly BinauralReceiver<T> _ears;
    private readonly DelayReader<T> _reader;
    private readonly PathShaper<T> _shaper;
    private readonly EarSums<T> _steady;
    private readonly EarSums<T> _turning;
    private readonly List<Reflection<T>> _paths = [];
    private int _taken;

    public ReflectionRenderer(PreparedScene<T> scene, BinauralReceiver<T> ears, DelayReader<T> reader)
    {
        (_scene, _grid, _ears, _reader) = (scene, scene.Grid, ears, reader);
        Debug.Assert(_grid.History <= _grid.Hop, "The history lies within one hop.");
        _shaper = new PathShaper<T>(scene);
        _steady = new EarSums<T>(scene.Fft, hopsPerFilter: Hops, PathsTogether);
        _turning = new EarSums<T>(scene.Fft, hopsPerFilter: 1, PathsTogether);
    }

    /// <summary>Where the next path is to be traced.</summary>
    public TracedPath Vacant
    {
        get
        {
            if (_taken == _paths.Count)
            {
                _paths.Add(new Reflection<T>(_grid, _ears));
            }

            return _paths[_taken].Path;
        }
    }

    /// <summary>Takes the path that was traced into <see cref="Vacant"/>, if it can be rendered this way.</summary>
    public bool TryTakeVacant(Emitter<T> source)
    {
        Reflection<T> path = _paths[_taken];
        if (!_shaper.IsSpecular(path.Path) || !path.TryPlan(source.IsDirectional))
        {
            return false;
        }

        _taken++;
        if (_taken == PathsTogether)
        {
            Flush(source);
        }

        return true;
    }

    /// <summary>Renders the paths that were taken. It must be called before the reader turns to other samples.</summary>
    public void Flush(Emitter<T> source)
    {
        ReadOnlySpan<Reflection<T>> paths = CollectionsMarshal.AsSpan(_paths)[.._taken];
        for (int firstHop = 0; firstHop < BlockGrid.HopsPerBlock; firstHop += Hops)
        {
            Read(paths, firstHop);
            foreach (Reflection<T> path in paths)
            {
                Transform(path, firstHop);
            }
        }

        foreach (Reflection<T> path in paths)
        {
            if (path.IsEverHeard)
            {
                path.Shape(source, _shaper);
                (path.HopsPerFilter == Hops ? _steady : _turning).Enqueue(path);
            }
        }

        _steady.AddQueued();
        _turning.AddQueued();
        _taken = 0;
    }

    public void MoveInto(FadingSums<T> sums)
    {
        _turning.MoveInto(sums);
        _steady.MoveInto(sums);
    }

    private void Transform(Reflection<T> path, int firstHop)
    {
        if (!path.IsHeard(firstHop))
        {
            for (int hop = firstHop; hop < firstHop + Hops; hop++)
            {
                new Span<float>(path.Frame(hop), _grid.FrameSize).Clear();
            }

            return;
        }

        float* samples = path.HeardAt(0) - _grid.History;
        for (int hop = 0; hop < Hops; hop++)
        {
            // The transforms hardly touch memory, so the responses can be on their way meanwhile.
            _ears.Spectra.PrefetchShare(path.MeasuredDirections, firstHop + hop, BlockGrid.HopsPerBlock);
            _scene.Fft.Forward(samples + (hop * _grid.Hop), path.Frame(firstHop + hop));
        }
    }

    /// <summary>Reads a hop beyond the stride, for the lookahead. Paths take turns, since they read nearly the same samples.</summary>
    private void Read(ReadOnlySpan<Reflection<T>> paths, int firstHop)
    {
        if (firstHop > 0)
        {
            foreach (Reflection<T> path in paths)
            {
                path.BeginNextStride();
            }
        }

        for (int hop = firstHop > 0 ? 1 : -1; hop <= Hops; hop++)
        {
            int from = hop < 0 ? _grid.Hop - _grid.History : 0;
            int to = firstHop + hop == BlockGrid.HopsPerBlock ? _grid.Lookahead : _grid.Hop;
            foreach (Reflection<T> path in paths)
            {
                ReadHop(path, firstHop + hop, path.HeardAt(hop), from, to);
            }
        }
    }

    private void ReadHop(Reflection<T> path, int hop, float* output, int from, int to)
    {
        ref readonly PathSample start = ref path.Path.Samples[_grid.PointsBefore + hop];
        ref readonly PathSample end = ref path.Path.Samples[_grid.PointsBefore + hop + 1];
        Cubic position = start.PositionTo(end, path.MeanDelay(hop), path.MeanDelay(hop + 1), _grid.Hop);
        if (_reader.Read(position, start.GainTo(end), path.Emphasis(hop), output, from, to))
        {
            path.MarkHeard(hop);
        }
    }
}
