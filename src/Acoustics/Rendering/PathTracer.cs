using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Reverb;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The geometry of one block: follows one path of one source at a time from node to node.</summary>
internal sealed class PathTracer<T>(Stage<T> stage)
    where T : unmanaged, ILanes<T>
{
    private readonly int _count = stage.Grid.NodesTraced;
    private readonly double _rate = stage.Grid.SampleRate;
    private readonly int _hop = stage.Grid.Hop;
    private readonly RouteFades _fades = new(stage.Routes);

    // These run on past the last node, to the visibility check after it.
    private readonly double[] _times = new double[RouteFades.NodesSpanned(stage.Grid.NodesTraced)];
    private readonly MotionState[] _listener = new MotionState[RouteFades.NodesSpanned(stage.Grid.NodesTraced)];
    private readonly Vec3[] _sourceNow = new Vec3[RouteFades.NodesSpanned(stage.Grid.NodesTraced)];
    private readonly Basis[] _headAxes = new Basis[RouteFades.NodesSpanned(stage.Grid.NodesTraced)];
    private long _firstSample;

    /// <summary>The routes of the present source.</summary>
    public ReadOnlySpan<FadingRoute> Routes => _fades.Routes;

    /// <summary>Of the path last traced, as are <see cref="Nodes"/> and <see cref="Pickups"/>.</summary>
    public Arrival[] Arrivals { get; } = new Arrival[stage.Grid.NodesTraced];

    public PathNode[] Nodes { get; } = new PathNode[stage.Grid.NodesTraced];

    /// <summary>The feeds that the path needs.</summary>
    public int[] Feeds { get; private set; } = [];

    /// <summary>For each feed, at each node.</summary>
    public Pickup[][] Pickups { get; } = [.. Enumerable.Range(0, stage.Receiver.MostFeeds).Select(_ => new Pickup[stage.Grid.NodesTraced])];

    public void BeginBlock(int block)
    {
        _firstSample = ((long)block * stage.Grid.BlockLength) - (stage.Grid.NodesBefore * _hop);
        for (int node = 0; node < _times.Length; node++)
        {
            _times[node] = (_firstSample + (node * _hop)) / _rate;
            _listener[node] = stage.Listener.Trajectory.At(_times[node]);
            _headAxes[node] = stage.Listener.OrientationAt(_times[node]).Axes;
        }
    }

    /// <summary>Turns to a source, finds its routes, and returns the stretch of its signal that this block can hear.</summary>
    public (double First, double Last) BeginSource(Emitter<T> source)
    {
        for (int node = 0; node < _times.Length; node++)
        {
            _sourceNow[node] = source.Trajectory.At(_times[node]).Position;
        }

        if (_fades.NeedsChecks)
        {
            CheckVisibility(source);
        }

        // Below the speed of sound a path never runs backwards through its signal. A route that is fading out is
        // followed a little past where it is valid, and may there be shorter than the straight line.
        double longest = Solve(source, Route.Direct, 0).Delay, shortest = Solve(source, Route.Direct, _count - 1).Delay;
        shortest = stage.TailTiming?.SendDelay(shortest) ?? shortest;
        foreach (FadingRoute route in Routes)
        {
            longest = Math.Max(longest, Solve(source, route.Route, 0).Delay);
            shortest = Math.Min(shortest, Solve(source, route.Route, _count - 1).Delay);
        }

        double reach = stage.Receiver.DelayReach;
        return (Position(source, 0, longest) - reach, Position(source, _count - 1, shortest) + reach);
    }

    public void TracePath(Emitter<T> source, in FadingRoute route)
    {
        // Three loops, not one: the nodes do not depend on each other, so short bodies let the processor overlap them.
        for (int node = 0; node < _count; node++)
        {
            Arrivals[node] = Solve(source, route.Route, node);
        }

        double metresPerHop = stage.SpeedOfSound * _hop / _rate, closest = double.PositiveInfinity;
        for (int node = 0; node < _count; node++)
        {
            ref readonly Arrival arrival = ref Arrivals[node];
            double spreading = arrival.Spreading, gain = source.Amplitude * spreading;
            (double fade, double fadeSlope) = route.FadeAt(node);
            closest = double.MinNative(closest, arrival.Distance);

            // The limit acts only within a hop's travel of the head, and keeps the cubic from swinging below zero.
            double growth = arrival.Distance > Arrival.LeastDistance ? -arrival.DelayRate * metresPerHop * spreading : 0;
            double slope = gain * ((fade * double.ClampNative(growth, -3, 3)) + fadeSlope);
            Nodes[node] = new PathNode(Position(source, node, arrival.Delay), _hop * (1 - arrival.DelayRate), gain * fade, slope);
        }

        Feeds = stage.Receiver.FeedsFor(route.Route, closest);
        for (int node = 0; node < _count; node++)
        {
            Vec3 direction = _headAxes[node].ToLocal(Arrivals[node].From);
            foreach (int feed in Feeds)
            {
                Pickups[feed][node] = stage.Receiver.PickupFor(feed, direction, Arrivals[node].Distance);
            }
        }
    }

    /// <summary>The send is traced like a path, since it waits for the direct sound of a distant source.</summary>
    public void TraceSend(Emitter<T> source, TailTiming timing, double amplitude)
    {
        Array.Clear(Pickups[0]);
        for (int node = 0; node < _count; node++)
        {
            Arrival direct = Solve(source, Route.Direct, node);
            double delay = timing.SendDelay(direct.Delay), growth = delay > 0 ? direct.DelayRate * _hop : 0;
            double gain = amplitude * Math.Exp(-timing.MidDecayRate * delay);
            Nodes[node] = new PathNode(Position(source, node, delay), _hop - growth, gain, -gain * timing.MidDecayRate * growth / _rate);
        }
    }

    /// <summary>The direction in which the last path left the source, in the source's coordinates at that moment.</summary>
    public Vec3 Departure(Emitter<T> source, int node) =>
        source.Source.Placement.OrientationAt(_times[node] - Arrivals[node].Delay).Axes.ToLocal(Arrivals[node].Leaving);

    /// <summary>All routes are judged from where the source was when its straight-line sound left.</summary>
    private void CheckVisibility(Emitter<T> source)
    {
        Span<(Vec3, Vec3)> places = stackalloc (Vec3, Vec3)[(_times.Length / RouteFades.NodesPerCheck) + 1];
        for (int check = 0, node = 0; check < places.Length; check++, node += RouteFades.NodesPerCheck)
        {
            places[check] =
                (source.Trajectory.At(_times[node] - Solve(source, Route.Direct, node).Delay).Position, _listener[node].Position);
        }

        _fades.Check(places);
    }

    private Arrival Solve(Emitter<T> source, Route route, int node) =>
        Arrival.Solve(route, source.Trajectory, _sourceNow[node], _listener[node], _times[node], stage.SpeedOfSound);

    private double Position(Emitter<T> source, int node, double delay) =>
        _firstSample + (node * _hop) - source.StartSample - (delay * _rate);
}
