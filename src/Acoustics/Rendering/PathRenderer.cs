using System.Numerics.Tensors;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Radiation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The hot loop, and one thread's buffers for it. Nothing carries over from one block to the next.</summary>
/// <remarks>
/// A path is read from its source once for each ear, at its exact moving delay, and transformed a hop at a time. Each
/// hop is filtered twice, by the walls, air and HRTF of the control points at its two ends, and added to all other paths' in the
/// frequency domain. Only those sums are transformed back and cross-faded, which is the same as changing every path's
/// filter a little with each sample. A path runs through the whole block before the next, so its HRTFs stay in the cache.
/// </remarks>
internal sealed unsafe class PathRenderer<T>(PreparedScene<T> scene)
    where T : unmanaged, ILanes<T>
{
    private const int OwnPoints = BlockGrid.PointsPerBlock;

    private readonly BlockGrid _grid = scene.Grid;
    private readonly int _before = scene.Grid.PointsBefore;
    private readonly int _hops = scene.Grid.PointsTraced - 1;
    private readonly PathTracer<T>[] _tracers = [.. scene.Receiver.Points.Select((_, point) => new PathTracer<T>(scene, point))];
    private readonly DelayReader<T> _reader = new(scene.Grid.Hop);
    private readonly AlignedBuffer _heard = new(scene.Receiver.MaxFeeds * scene.Grid.PointsTraced * scene.Grid.Hop);
    private readonly AlignedBuffer _spectra = new((OwnPoints + 1) * scene.Grid.FrameSize);

    /// <summary>For each control point, what the path does before the receiver; and room for the spectra that change.</summary>
    private readonly PathFilter[] _filters = new PathFilter[OwnPoints];
    private readonly AlignedBuffer _shaped = new(OwnPoints * scene.Grid.FrameSize);

    /// <summary>For each control point and channel, the spectra of the hop before and the hop after.</summary>
    private readonly AlignedBuffer _sums = new(OwnPoints * scene.Grid.Channels * 2 * scene.Grid.FrameSize);

    /// <summary>A triangle over two hops. Neighbouring control points' gains sum to 1.</summary>
    private readonly float[] _fades =
        [.. Enumerable.Range(0, 2 * scene.Grid.Hop).Select(i => 1 - Math.Abs(1 - ((float)i / scene.Grid.Hop)))];

    private bool _anyHeard;

    /// <summary>Starts a block, to which sources are then added.</summary>
    public void Begin(int block)
    {
        foreach (PathTracer<T> tracer in _tracers)
        {
            tracer.BeginBlock(block);
        }

        _anyHeard = false;
    }

    public void Add(Emitter<T> source, RecentSamples recent)
    {
        (double firstPosition, double lastPosition) = BeginSource(source);
        (long first, int count) = DelayReader<T>.Stretch(firstPosition, lastPosition);
        int history = scene.ReflectionDc?.History ?? 0;
        if (first - history - count > source.Signal.Length || first < -2L * count)
        {
            return;
        }

        ReadOnlySpan<float> samples = recent.Read(source.Signal, first - history, history + count);
        if (!samples.ContainsAnyExcept(0f))
        {
            return;
        }

        if (!_anyHeard)
        {
            _sums.Span.Clear();
            _anyHeard = true;
        }

        // A room's reflections are read from the signal without its DC, and all else from the signal as it is.
        AddPaths(source, samples[^count..], first, blocker: null);
        foreach (DcBlocker blocker in scene.ReflectionDc?.Blockers ?? [])
        {
            AddPaths(source, samples[^(blocker.History + count)..], first, blocker);
        }
    }

    /// <summary>Adds the block's sources into its samples.</summary>
    public void Finish(Span<float> paths)
    {
        if (_anyHeard)
        {
            FadeTogether(paths);
        }
    }

    /// <summary>For a source that stands still: the range of its delays in samples, and how many routes it has.</summary>
    public (double Shortest, double Longest, int Routes) Delays(Emitter<T> source)
    {
        Begin(0);
        (double first, double last) = BeginSource(source with { StartSample = 0 });
        double longest = (-_before * _grid.Hop) - first + (scene.ReflectionDc?.History ?? 0);
        return (((_hops - _before) * _grid.Hop) - last, longest, _tracers[0].Routes.Length);
    }

    /// <summary>For the source last given to <see cref="Delays"/>: the samples that its direct sound takes to each channel.</summary>
    public double[] DirectDelays(Emitter<T> source) => [.. Enumerable.Range(0, _grid.Channels)
        .Select(channel => _tracers[channel % _tracers.Length].DirectDelay(source, 0) * _grid.SampleRate)];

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
    private void AddPaths(Emitter<T> source, ReadOnlySpan<float> samples, long first, DcBlocker? blocker)
    {
        bool isLoaded = false;
        foreach (PathTracer<T> tracer in _tracers)
        {
            foreach (FadingRoute route in tracer.Routes)
            {
                int order = route.Route.Surfaces.Length;
                bool isWanted = scene.ReflectionDc?.For(order) == blocker && (order == 0 || source.Part != SoundPart.Direct);
                if (!isWanted || !tracer.TracePath(source, route))
                {
                    continue;
                }

                if (!isLoaded)
                {
                    Load(samples, first, blocker);
                    isLoaded = true;
                }

                AddPath(tracer, source, route.Route);
            }
        }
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

    private void AddPath(PathTracer<T> tracer, Emitter<T> source, Route route)
    {
        ChooseFilters(tracer, source, route);
        ReadFeeds(tracer);
        for (int slot = 0; slot < tracer.Feeds.Length; slot++)
        {
            AddFeed(tracer, slot);
        }
    }

    private void ChooseFilters(PathTracer<T> tracer, Emitter<T> source, Route route)
    {
        float* walls = scene.Walls.SpectrumFor(route.Surfaces).Row(0, _grid.FrameSize);
        Directivity pattern = source.Source.Directivity;
        for (int i = 0; i < OwnPoints; i++)
        {
            ref readonly Arrival arrival = ref tracer.Arrivals[_before + i];
            float* spectrum = walls;
            float* shaped = _shaped.Row(i, _grid.FrameSize);
            double gain = 1;
            if (route.Bends.Length > 0)
            {
                scene.Diffraction.Apply(arrival.Detour, spectrum, shaped);
                spectrum = shaped;
            }
            else if (scene.Ground is not null && route.Surfaces.Length > 0)
            {
                scene.Ground.Apply(Math.Abs(arrival.From.Z), arrival.Distance, spectrum, shaped);
                spectrum = shaped;
            }

            if (source.Filters is not null)
            {
                source.Filters.Apply(tracer.Departure(source, _before + i), spectrum, shaped);
                spectrum = shaped;
            }
            else if (pattern != Directivity.Omni)
            {
                gain = pattern.Gain(tracer.Departure(source, _before + i), frequency: 0);
            }

            _filters[i] = scene.Air.Over(arrival.Distance, spectrum, gain);
        }
    }

    /// <summary>The feeds take turns hop by hop, since they read nearly the same samples of the source.</summary>
    private void ReadFeeds(PathTracer<T> tracer)
    {
        for (int hop = 0; hop < _hops; hop++)
        {
            ref readonly PathSample start = ref tracer.PathSamples[hop], end = ref tracer.PathSamples[hop + 1];
            (Cubic position, Cubic gain) = (start.PositionTo(end), start.GainTo(end));
            int from = Math.Max(((_before - 1 - hop) * _grid.Hop) - _grid.History, 0);
            int to = hop == _hops - 1 ? _grid.Lookahead : _grid.Hop;
            for (int slot = 0; slot < tracer.Feeds.Length; slot++)
            {
                FeedResponse[] responses = tracer.FeedResponses[slot];
                _reader.Read(position.Plus(-responses[hop].Delay, -responses[hop + 1].Delay), gain, Heard(slot, hop), from, to);
            }
        }
    }

    /// <summary>All transforms come before all products: each has tables that fill most of the first-level cache.</summary>
    /// <param name="slot">The feed's place among the path's.</param>
    private void AddFeed(PathTracer<T> tracer, int slot)
    {
        int size = _grid.FrameSize;
        for (int frame = 0; frame <= OwnPoints; frame++)
        {
            scene.Fft.Forward(Frame(slot, frame), _spectra.Row(frame, size));
        }

        for (int i = 0; i < OwnPoints; i++)
        {
            float* before = _spectra.Row(i, size);
            float* after = _spectra.Row(i + 1, size);
            float* sums = _sums.Row(i, _grid.Channels * 2 * size);
            scene.Receiver.Add(tracer.Feeds[slot], tracer.FeedResponses[slot][_before + i], _filters[i], before, after, sums);
        }
    }

    /// <summary>Hop h runs from control point h to control point h + 1.</summary>
    private float* Heard(int slot, int hop) => _heard.Row((slot * _hops) + hop, _grid.Hop);

    /// <summary>Frame 0 is for the hop before the block's first control point.</summary>
    private float* Frame(int slot, int frame) =>
        _heard.At((((slot * _hops) + _before - 1 + frame) * _grid.Hop) - _grid.History, _grid.FrameSize);

    private void FadeTogether(Span<float> paths)
    {
        (int hop, int size) = (_grid.Hop, _grid.FrameSize);
        for (int i = 0; i < OwnPoints * _grid.Channels * 2; i++)
        {
            (int point, int channel, int side) = (i / 2 / _grid.Channels, i / 2 % _grid.Channels, i % 2);
            scene.Fft.Inverse(_sums.Row(i, size));
            Span<float> filtered = _sums.Span.Slice((i * size) + _grid.History, hop);
            TensorPrimitives.Multiply(filtered, _fades.AsSpan(side * hop, hop), filtered);
            Samples.Add(paths[((channel * (_grid.BlockLength + _grid.OverlapLength)) + ((point + side) * hop))..], filtered);
        }
    }
}
