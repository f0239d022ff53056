using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The hot loop, and one thread's buffers for it. Nothing carries over from one block to the next.</summary>
/// <remarks>
/// A path is read from its source at its exact moving delay, and transformed a hop at a time. Each hop is filtered by the walls, air
/// and receiver at its two ends, and added to all other paths' in <see cref="FadingSums{T}"/>. Only those sums are transformed back.
/// Most of a head's reflections go through <see cref="ReflectionRenderer{T}"/>, and all else through <see cref="FeedRenderer{T}"/>.
/// </remarks>
internal sealed class PathRenderer<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PreparedScene<T> _scene;
    private readonly BlockGrid _grid;
    private readonly PathTracer<T>[] _tracers;
    private readonly DelayReader<T> _reader;
    private readonly FadingSums<T> _sums;
    private readonly FeedRenderer<T> _feeds;
    private readonly ReflectionRenderer<T>? _reflections;
    private readonly TracedPath _path;

    public PathRenderer(PreparedScene<T> scene)
    {
        (_scene, _grid) = (scene, scene.Grid);
        _tracers = new PathTracer<T>[scene.Receiver.Points.Count];
        for (int point = 0; point < _tracers.Length; point++)
        {
            _tracers[point] = new PathTracer<T>(scene, point);
        }

        _reader = new DelayReader<T>(_grid.Hop);
        _sums = new FadingSums<T>(_grid, scene.Fft);
        _feeds = new FeedRenderer<T>(scene, _reader, _sums);
        _path = new TracedPath(_grid.PointsTraced);
        _reflections = scene is { Receiver: BinauralReceiver<T> ears, ReflectionDc: not null }
            ? new ReflectionRenderer<T>(scene, ears, _reader)
            : null;
    }

    /// <summary>Starts a block, to which sources are then added.</summary>
    public void Begin(int block)
    {
        foreach (PathTracer<T> tracer in _tracers)
        {
            tracer.BeginBlock(block);
        }
    }

    public void Add(Emitter<T> source, RecentSamples recent)
    {
        (double firstPosition, double lastPosition) = BeginSource(source);
        (long first, int count) = DelayReader<T>.Stretch(firstPosition, lastPosition);
        int history = _scene.ReflectionDc?.History ?? 0;
        if (first - history - count > source.Signal.Length || first < -2L * count)
        {
            return;
        }

        ReadOnlySpan<float> samples = recent.Read(source.Signal, first - history, history + count);
        if (Samples.AreSilent(samples))
        {
            return;
        }

        // A room's reflections are read from the signal without its DC, and all else from the signal as it is.
        AddPaths(source, samples[^count..], first, blocker: null, isBlocked: false);
        foreach (DcBlocker blocker in _scene.ReflectionDc?.Blockers ?? [])
        {
            AddPaths(source, samples[^(blocker.History + count)..], first, blocker, isBlocked: true);
        }
    }

    /// <summary>Adds only the paths that take one blocker, or none, and leaves it to the caller to apply that.</summary>
    public void AddUnblocked(Emitter<T> source, RecentSamples recent, DcBlocker? blocker)
    {
        (double firstPosition, double lastPosition) = BeginSource(source);
        (long first, int count) = DelayReader<T>.Stretch(firstPosition, lastPosition);
        AddPaths(source, recent.Read(source.Signal, first, count), first, blocker, isBlocked: false);
        recent.Trim();
    }

    /// <summary>Adds the block's sources into its samples.</summary>
    public void Finish(Span<float> paths)
    {
        _reflections?.MoveInto(_sums);
        _sums.FadeInto(paths);
    }

    /// <summary>For a source that stands still: the range of its delays in samples, and how many routes it has.</summary>
    public (double Shortest, double Longest, int Routes) Delays(Emitter<T> source)
    {
        Begin(0);
        (double first, double last) = BeginSource(source with { StartSample = 0 });
        double longest = (-_grid.PointsBefore * _grid.Hop) - first;
        return (((_grid.PointsTraced - 1 - _grid.PointsBefore) * _grid.Hop) - last, longest, _tracers[0].Routes.Length);
    }

    /// <summary>For the source last given to <see cref="Delays"/>: the samples that its direct sound takes to each channel.</summary>
    public double[] DirectDelays(Emitter<T> source)
    {
        var delays = new double[_grid.Channels];
        for (int channel = 0; channel < delays.Length; channel++)
        {
            delays[channel] = _tracers[channel % _tracers.Length].DirectDelay(source, 0) * _grid.SampleRate;
        }

        return delays;
    }

    /// <summary>The stretch of a source's signal that any point can hear in this block.</summary>
    private (double First, double Last) BeginSource(Emitter<T> source)
    {
        (double first, double last) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (PathTracer<T> tracer in _tracers)
        {
            (double from, double to) = tracer.BeginSource(source);
            (first, last) = (Math.Min(first, from), Math.Max(last, to));
        }

        return (first, last);
    }

    /// <summary>Adds the paths that take one blocker.</summary>
    private void AddPaths(Emitter<T> source, ReadOnlySpan<float> samples, long first, DcBlocker? blocker, bool isBlocked)
    {
        bool isLoaded = false;
        for (int point = 0; point < _tracers.Length; point++)
        {
            foreach (int index in _tracers[point].RoutesByDelay)
            {
                int order = _tracers[point].Routes[index].Route.Surfaces.Length;
                bool isWanted = _scene.ReflectionDc?.For(order) == blocker && (order == 0 || source.Part != SoundPart.Direct);
                TracedPath path = _reflections?.Vacant ?? _path;
                if (!isWanted || !_tracers[point].Trace(source, index, path))
                {
                    continue;
                }

                if (!isLoaded)
                {
                    Load(samples, first, isBlocked ? blocker : null);
                    isLoaded = true;
                }

                if (_reflections?.TryTakeVacant(source) != true)
                {
                    _feeds.Add(source, path, point);
                }
            }
        }

        _reflections?.Flush(source);
    }

    private void Load(ReadOnlySpan<float> samples, long first, DcBlocker? blocker)
    {
        if (blocker is null)
        {
            samples.CopyTo(_reader.Input(samples.Length));
        }
        else
        {
            blocker.Apply(samples, _reader.Input(samples.Length - blocker.History));
        }

        _reader.Load(first);
    }
}
