using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Renders a head's reflections with one read and one transform for both ears. The read takes the mean of the ears' delays, and the
/// filters the rest. <see cref="Reflection{T}"/> says which paths allow that, and how often their filters must be made. One thread's.
/// </summary>
/// <remarks>
/// Some paths of about the same delay go through four hops together before any goes on. What they read and what they add to then
/// stays in the second-level cache.
/// </remarks>
internal sealed unsafe class ReflectionRenderer<T>
    where T : unmanaged, ILanes<T>
{
    private const int Hops = BlockGrid.HopsPerStride;
    private const int PathsTogether = 8;

    /// <summary>Samples before the frames' history, which the emphasis looks back to.</summary>
    private const int Edge = 16;

    private readonly PreparedScene<T> _scene;
    private readonly BlockGrid _grid;
    private readonly BinauralReceiver<T> _ears;
    private readonly DelayReader<T> _reader;
    private readonly PathShaper<T> _shaper;
    private readonly EarSums<T> _sums;
    private readonly List<Reflection<T>> _paths = [];
    private readonly AlignedBuffer _progress;

    /// <summary>The history, a stride's hops, and the one after them.</summary>
    private readonly AlignedBuffer _heard;
    private readonly AlignedBuffer _emphasised;
    private readonly AlignedBuffer _shaped;
    private int _taken;

    public ReflectionRenderer(PreparedScene<T> scene, BinauralReceiver<T> ears, DelayReader<T> reader)
    {
        (_scene, _grid, _ears, _reader) = (scene, scene.Grid, ears, reader);
        _shaper = new PathShaper<T>(scene);
        _sums = new EarSums<T>(scene.Fft);
        _progress = DelayReader<T>.Progress(_grid.Hop);
        _heard = new AlignedBuffer(Edge + _grid.History + ((Hops + 1) * _grid.Hop));
        _emphasised = new AlignedBuffer(_heard.Length);
        _shaped = new AlignedBuffer(_grid.FrameSize);
    }

    /// <summary>Where the next path is to be traced.</summary>
    public TracedPath Vacant
    {
        get
        {
            if (_taken == _paths.Count)
            {
                _paths.Add(new Reflection<T>(_grid, _ears, carriedSamples: _heard.Length - (Hops * _grid.Hop)));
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
        for (int firstHop = 0; firstHop < BlockGrid.HopsPerBlock; firstHop += Hops)
        {
            for (int i = 0; i < _taken; i++)
            {
                AddStride(source, _paths[i], firstHop);
            }
        }

        _taken = 0;
    }

    public void MoveInto(FadingSums<T> sums) => _sums.MoveInto(sums);

    /// <summary>
    /// Fading between two delays that are d samples apart takes d² u (1 - u) / 2 times the second derivative too much, a share u of the
    /// way. It is the same at both ears, so it is taken off beforehand. The five taps give that derivative to 7% up to a third of the rate.
    /// </summary>
    [MethodImpl(Jit.Kernel)]
    private static void Emphasise(float* samples, float* progress, float* output, nint from, nint to, in Cubic amount)
    {
        T a0 = T.All((float)amount.C0), a1 = T.All((float)amount.C1), a2 = T.All((float)amount.C2);
        T centre = T.All(2.72f), inner = T.All(1.48f), outer = T.All(0.12f);
        for (nint i = from; i < to; i += T.Count)
        {
            T x = T.Load(samples + i), u = T.Load(progress + i);
            T curvature = T.MultiplySubtract(T.Load(samples + i - 1) + T.Load(samples + i + 1), inner, x * centre);
            curvature = T.MultiplyAdd(T.Load(samples + i - 2) + T.Load(samples + i + 2), outer, curvature);
            T.MultiplyAdd(curvature, T.MultiplyAdd(T.MultiplyAdd(a2, u, a1), u, a0), x).Store(output + i);
        }
    }

    private void AddStride(Emitter<T> source, Reflection<T> path, int firstHop)
    {
        if (!Read(path, firstHop))
        {
            path.FilteredPoint = null;
            return;
        }

        float* samples = path.NeedsEmphasis ? Emphasised(path, firstHop) : HopIn(_heard, 0);
        for (int hop = 0; hop < Hops; hop++)
        {
            _scene.Fft.Forward(samples + (hop * _grid.Hop) - _grid.History, _sums.Frame(hop));
        }

        float* walls = _shaper.WallsOf(path.Path);
        if (path.FilteredPoint != firstHop)
        {
            WriteFilters(source, path, firstHop, walls);
        }

        for (int hop = 0; hop < Hops; hop += path.HopsPerFilter)
        {
            int point = firstHop + hop + path.HopsPerFilter;
            WriteFilters(source, path, point, walls);
            _sums.Add(firstHop, hop, path.HopsPerFilter, path.FiltersAt(point - path.HopsPerFilter), path.FiltersAt(point));
        }

        path.FilteredPoint = firstHop + Hops;
    }

    /// <summary>Reads a hop ahead of the stride, for the last frame's lookahead. False if all is silent.</summary>
    private bool Read(Reflection<T> path, int firstHop)
    {
        bool isHeard = firstHop > 0 && path.CarriesSound;
        if (firstHop > 0)
        {
            path.Carried.CopyTo(_heard.Span);
        }
        else
        {
            isHeard |= ReadHop(path, -1, HopIn(_heard, -1), _grid.Hop - _grid.History - Edge, _grid.Hop);
            isHeard |= ReadHop(path, 0, HopIn(_heard, 0), 0, _grid.Hop);
        }

        path.CarriesSound = false;
        for (int hop = 1; hop <= Hops; hop++)
        {
            int to = firstHop + hop == BlockGrid.HopsPerBlock ? _grid.Lookahead + Edge : _grid.Hop;
            bool isHopHeard = ReadHop(path, firstHop + hop, HopIn(_heard, hop), 0, to);
            path.CarriesSound |= isHopHeard && hop >= Hops - 1;
            isHeard |= isHopHeard;
        }

        _heard.Span[(Hops * _grid.Hop)..].CopyTo(path.Carried);
        return isHeard;
    }

    private bool ReadHop(Reflection<T> path, int hop, float* output, int from, int to)
    {
        ref readonly PathSample start = ref path.Path.Samples[_grid.PointsBefore + hop];
        ref readonly PathSample end = ref path.Path.Samples[_grid.PointsBefore + hop + 1];
        Cubic position = start.PositionTo(end, path.MeanDelay(hop), path.MeanDelay(hop + 1), _grid.Hop);
        return _reader.Read(position, start.GainTo(end), output, from, to);
    }

    private float* Emphasised(Reflection<T> path, int firstHop)
    {
        for (int hop = -1; hop <= Hops; hop++)
        {
            int from = hop < 0 ? _grid.Hop - _grid.History : 0;
            int to = hop == Hops ? _grid.Lookahead : _grid.Hop;
            Emphasise(HopIn(_heard, hop), _progress.At(0, to), HopIn(_emphasised, hop), from, to, path.Emphasis(firstHop + hop));
        }

        return HopIn(_emphasised, 0);
    }

    private void WriteFilters(Emitter<T> source, Reflection<T> path, int point, float* walls)
    {
        var filter = _shaper.At(source, path.Path, _grid.PointsBefore + point, walls, _shaped.Row(0, _grid.FrameSize));
        _ears.WriteBoth(path.ResponseAt(point), filter, path.FiltersAt(point));
    }

    /// <summary>Where a hop starts, counted from the stride's first. Of hop -1 only the history is there.</summary>
    private float* HopIn(AlignedBuffer buffer, int hop) => buffer.At(0, buffer.Length) + Edge + _grid.History + (hop * _grid.Hop);
}
