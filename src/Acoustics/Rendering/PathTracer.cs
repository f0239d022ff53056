using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Tracing;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The geometry of one block: follows one path of one source at a time from one control point to the next.</summary>
/// <param name="receiverPoint">Which of the receiver's points the paths lead to.</param>
internal sealed class PathTracer<T>(PreparedScene<T> scene, int receiverPoint)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Half the time over which the speed of a turn is taken.</summary>
    private const double TurnSeconds = 0.001;

    private readonly Vec3 _offset = scene.Receiver.Points[receiverPoint];
    private readonly int _count = scene.Grid.PointsTraced;
    private readonly double _rate = scene.Grid.SampleRate;
    private readonly int _hop = scene.Grid.Hop;
    private readonly RouteFades _fades = new(scene.Routes);

    // These run on past the last control point, to the visibility check after it.
    private readonly double[] _times = new double[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];
    private readonly MotionState[] _listener = new MotionState[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];
    private readonly Vec3[] _sourceNow = new Vec3[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];
    private readonly Basis[] _headAxes = new Basis[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];

    /// <summary>At each control point, the seconds that the present source's direct sound takes. Set only for a windowed part.</summary>
    private readonly double[] _directDelays = new double[scene.Grid.PointsTraced];

    private long _firstSample;

    /// <summary>The routes of the present source.</summary>
    public ReadOnlySpan<FadingRoute> Routes => _fades.Routes;

    /// <summary>Of the path last traced, as are <see cref="PathSamples"/> and <see cref="FeedResponses"/>.</summary>
    public Arrival[] Arrivals { get; } = new Arrival[scene.Grid.PointsTraced];

    public PathSample[] PathSamples { get; } = new PathSample[scene.Grid.PointsTraced];

    /// <summary>The feeds that the path needs.</summary>
    public int[] Feeds { get; private set; } = [];

    /// <summary>For each of <see cref="Feeds"/>, at each control point.</summary>
    public FeedResponse[][] FeedResponses { get; } =
        [.. Enumerable.Range(0, scene.Receiver.MaxFeeds).Select(_ => new FeedResponse[scene.Grid.PointsTraced])];

    public void BeginBlock(int block)
    {
        _firstSample = ((long)block * scene.Grid.BlockLength) - (scene.Grid.PointsBefore * _hop);
        for (int point = 0; point < _times.Length; point++)
        {
            _times[point] = (_firstSample + (point * _hop)) / _rate;
            _headAxes[point] = scene.Listener.OrientationAt(_times[point]).Axes;
            _listener[point] = MotionAt(_times[point], _headAxes[point]);
        }
    }

    /// <summary>Turns to a source, finds its routes, and returns the stretch of its signal that this block can hear.</summary>
    public (double First, double Last) BeginSource(Emitter<T> source)
    {
        for (int point = 0; point < _times.Length; point++)
        {
            _sourceNow[point] = source.Trajectory.At(_times[point]).Position;
        }

        if (_fades.NeedsChecks)
        {
            CheckVisibility(source);
        }

        for (int point = 0; point < _count && source.Part.IsWindowed(); point++)
        {
            _directDelays[point] = DirectDelay(source, point);
        }

        // Below the speed of sound a path never runs backwards through its signal. A route that is fading out is
        // followed a little past where it is valid, and may there be shorter than the straight line.
        double longest = Solve(source, Route.Direct, 0).Delay, shortest = Solve(source, Route.Direct, _count - 1).Delay;
        foreach (FadingRoute route in Routes)
        {
            longest = Math.Max(longest, Solve(source, route.Route, 0).Delay);
            shortest = Math.Min(shortest, Solve(source, route.Route, _count - 1).Delay);
        }

        double reach = scene.Receiver.DelayReach;
        return (Position(source, 0, longest) - reach, Position(source, _count - 1, shortest) + reach);
    }

    /// <summary>The seconds that the unreflected sound takes: straight, or round what hides the source.</summary>
    public double DirectDelay(Emitter<T> source, int point)
    {
        double straight = Solve(source, Route.Direct, point).Delay;
        double delay = straight;
        foreach (FadingRoute route in Routes)
        {
            if (route.Route.Bends.Length > 0)
            {
                delay += route.FadeAt(point).Value * (Solve(source, route.Route, point).Delay - straight);
            }
        }

        return delay;
    }

    /// <returns>False if none of the path belongs to the source's part in this block.</returns>
    public bool TracePath(Emitter<T> source, in FadingRoute route)
    {
        // Three loops, not one: the control points do not depend on each other, so short bodies let the processor overlap them.
        for (int point = 0; point < _count; point++)
        {
            Arrivals[point] = Solve(source, route.Route, point);
        }

        ImageLimit? limit = scene.ImageLimit;
        double freeSeconds = limit?.FreeSeconds(route.Route) ?? 0;
        double metresPerHop = scene.SpeedOfSound * _hop / _rate, closest = double.PositiveInfinity;
        for (int point = 0; point < _count; point++)
        {
            ref readonly Arrival arrival = ref Arrivals[point];
            double spreading = arrival.Spreading;
            double gain = source.Amplitude * spreading * (limit?.Gain(arrival.Delay, freeSeconds) ?? 1);
            (double fade, double fadeSlope) = route.FadeAt(point);
            closest = double.MinNative(closest, arrival.Distance);

            // The limit acts only within a hop's travel of the head, and keeps the cubic from swinging below zero.
            double growth = arrival.Distance > Arrival.MinDistance ? -arrival.DelayRate * metresPerHop * spreading : 0;
            double slope = gain * ((fade * double.ClampNative(growth, -3, 3)) + fadeSlope);
            PathSamples[point] = new PathSample(Position(source, point, arrival.Delay), _hop * (1 - arrival.DelayRate), gain * fade, slope);
        }

        if (source.Part.IsWindowed() && !Window(source.Part, route.Route))
        {
            return false;
        }

        Feeds = scene.Receiver.FeedsFor(receiverPoint, route.Route, closest);
        for (int point = 0; point < _count; point++)
        {
            Vec3 direction = _headAxes[point].ToLocal(Arrivals[point].From);
            for (int i = 0; i < Feeds.Length; i++)
            {
                FeedResponses[i][point] = scene.Receiver.ResponseOf(Feeds[i], direction, Arrivals[point].Distance);
            }
        }

        return true;
    }

    /// <summary>The direction in which the last path left the source, in the source's coordinates at that moment.</summary>
    public Vec3 Departure(Emitter<T> source, int point) =>
        source.Source.Placement.OrientationAt(_times[point] - Arrivals[point].Delay).Axes.ToLocal(Arrivals[point].Leaving);

    /// <summary>A point beside the centre is carried round as the listener turns.</summary>
    private MotionState MotionAt(double time, in Basis axes)
    {
        MotionState centre = scene.Listener.Trajectory.At(time);
        if (_offset == Vec3.Zero)
        {
            return centre;
        }

        Vec3 before = scene.Listener.OrientationAt(time - TurnSeconds).Axes.ToWorld(_offset);
        Vec3 after = scene.Listener.OrientationAt(time + TurnSeconds).Axes.ToWorld(_offset);
        return new MotionState(centre.Position + axes.ToWorld(_offset), centre.Velocity + ((after - before) / (2 * TurnSeconds)));
    }

    /// <summary>Leaves the path the share of its gain that belongs to a part. False if that is none.</summary>
    private bool Window(SoundPart part, Route route)
    {
        bool isHeard = false;
        for (int point = 0; point < _count; point++)
        {
            double share = part.Share(route.Surfaces.Length == 0 ? 0 : Arrivals[point].Delay - _directDelays[point]);
            PathSample whole = PathSamples[point];
            PathSamples[point] = whole with { Gain = whole.Gain * share, GainSlope = whole.GainSlope * share };
            isHeard |= share > 0;
        }

        return isHeard;
    }

    /// <summary>All routes are judged from where the source was when its straight-line sound left.</summary>
    private void CheckVisibility(Emitter<T> source)
    {
        Span<(Vec3, Vec3)> places = stackalloc (Vec3, Vec3)[(_times.Length / RouteFades.PointsPerCheck) + 1];
        for (int check = 0, point = 0; check < places.Length; check++, point += RouteFades.PointsPerCheck)
        {
            places[check] =
                (source.Trajectory.At(_times[point] - Solve(source, Route.Direct, point).Delay).Position, _listener[point].Position);
        }

        _fades.Check(places);
    }

    private Arrival Solve(Emitter<T> source, Route route, int point) =>
        Arrival.Solve(route, source.Trajectory, _sourceNow[point], _listener[point], _times[point], scene.SpeedOfSound);

    private double Position(Emitter<T> source, int point, double delay) =>
        _firstSample + (point * _hop) - source.StartSample - (delay * _rate);
}
