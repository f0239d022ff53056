using System.Diagnostics;
using System.Runtime.CompilerServices;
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

    private readonly PreparedScene<T> _scene;
    private readonly BlockGrid _grid;
    private readonly BinauralReceiver<T> _ears;
    private readonly DelayReader<T> _reader;
    private readonly PathShaper<T> _shaper;
    private readonly Batch _steady;
    private readonly Batch _turning;
    private readonly Stack<Reflection<T>> _spare = [];

    public ReflectionRenderer(PreparedScene<T> scene, BinauralReceiver<T> ears, DelayReader<T> reader)
    {
        (_scene, _grid, _ears, _reader) = (scene, scene.Grid, ears, reader);
        Debug.Assert(_grid.History <= _grid.Hop, "The history lies within one hop.");
        _shaper = new PathShaper<T>(scene);
        _steady = new Batch(new EarSums<T>(scene.Fft, ears.Spectra, hopsPerFilter: Hops), []);
        _turning = new Batch(new EarSums<T>(scene.Fft, ears.Spectra, hopsPerFilter: 1), []);
    }

    /// <summary>Where the next path is to be traced.</summary>
    public TracedPath Vacant
    {
        get
        {
            if (_spare.Count == 0)
            {
                _spare.Push(new Reflection<T>(_grid, _ears));
            }

            return _spare.Peek().Path;
        }
    }

    /// <summary>Takes the path that was traced into <see cref="Vacant"/>, if it can be rendered this way.</summary>
    public bool TryTakeVacant(Emitter<T> source)
    {
        Reflection<T> path = _spare.Peek();
        if (!_shaper.IsSpecular(path.Path) || !path.TryPlan(source.IsDirectional))
        {
            return false;
        }

        Batch batch = path.HopsPerFilter == Hops ? _steady : _turning;
        batch.Paths.Add(_spare.Pop());
        if (batch.Paths.Count == EarProducts<T>.Paths)
        {
            Render(source, batch);
        }

        return true;
    }

    /// <summary>Renders the paths that were taken. It must be called before the reader turns to other samples.</summary>
    public void Flush(Emitter<T> source)
    {
        Render(source, _steady);
        Render(source, _turning);
    }

    public void MoveInto(FadingSums<T> sums)
    {
        _turning.Sums.MoveInto(sums);
        _steady.Sums.MoveInto(sums);
    }

    [MethodImpl(Jit.Kernel)]
    private void Render(Emitter<T> source, Batch batch)
    {
        Span<Reflection<T>> paths = CollectionsMarshal.AsSpan(batch.Paths);
        for (int firstHop = 0; firstHop < BlockGrid.HopsPerBlock; firstHop += Hops)
        {
            Read(paths, firstHop);
            foreach (Reflection<T> path in paths)
            {
                Transform(path, firstHop);
            }
        }

        int heard = 0;
        foreach (Reflection<T> path in paths)
        {
            _spare.Push(path);
            if (path.IsEverHeard)
            {
                paths[heard++] = path;
            }
        }

        if (heard > 0)
        {
            batch.Sums.Add(paths[..heard], source, _shaper);
        }

        batch.Paths.Clear();
    }

    [MethodImpl(Jit.Inline)]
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

    /// <summary>The paths that wait to go together into the sums for their spacing.</summary>
    private sealed record Batch(EarSums<T> Sums, List<Reflection<T>> Paths);
}
