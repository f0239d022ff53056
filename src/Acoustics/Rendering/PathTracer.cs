using RenderFarm.Acoustics.Dsp;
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
    private readonly SpecularSolver _solver = new(scene.Grid.PointsTraced, scene.SpeedOfSound);

    // These run on past the last control point, to the visibility check after it.
    private readonly double[] _times = new double[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];
    private readonly MotionState[] _listener = new MotionState[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];
    private readonly Vec3[] _sourceNow = new Vec3[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];
    private readonly Basis[] _headAxes = new Basis[RouteFades.PointsSpanned(scene.Grid.PointsTraced)];

    /// <summary>At each control point, the seconds that the present source's direct sound takes. Set only for a windowed part.</summary>
    private readonly double[] _directDelays = new double[scene.Grid.PointsTraced];

    /// <summary>For each route, a curve through its delays at the first and the last control point.</summary>
    private Cubic[] _roughDelays = [];

    private long _firstSample;
    private double[] _delays = [];
    private int[] _order = [];

    /// <summary>The routes of the present source.</summary>
    public ReadOnlySpan<FadingRoute> Routes => _fades.Routes;

    /// <summary>Their indices, from the shortest at the block's start. Neighbours then read nearly the same samples.</summary>
    public ReadOnlySpan<int> RoutesByDelay => _order.AsSpan(0, Routes.Length);

    public void BeginBlock(int block)
    {
        _firstSample = ((long)block * scene.Grid.BlockLength) - (scene.Grid.PointsBefore * _hop);
        for (int point = 0; point < _times.Length; point++)
        {
            _times[point] = (_firstSample + (point * _hop)) / _rate;
            _headAxes[point] = scene.Listener.OrientationAt(_times[point]).Axes;
            _listener[point] = MotionAt(_times[point], _headAxes[point]);
        }

        _solver.Begin(_times, _listener);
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
        if (_order.Length < Routes.Length)
        {
            (_order, _delays, _roughDelays) = (new int[2 * Routes.Length], new double[2 * Routes.Length], new Cubic[2 * Routes.Length]);
        }

        double seconds = _times[_count - 1] - _times[0];
        for (int i = 0; i < Routes.Length; i++)
        {
            Arrival first = Solve(source, Routes[i].Route, 0);
            Arrival last = IsStill(source) ? first : Solve(source, Routes[i].Route, _count - 1);
            (_order[i], _delays[i]) = (i, first.Delay);
            _roughDelays[i] = Cubic.Hermite(first.Delay, last.Delay, first.DelayRate * seconds, last.DelayRate * seconds);
            longest = Math.Max(longest, first.Delay);
            shortest = Math.Min(shortest, last.Delay);
        }

        Array.Sort(_delays, _order, 0, Routes.Length);
        double reach = scene.Receiver.DelayReach * PathSample.MaxDelayStretch;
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

    /// <param name="index">Into <see cref="Routes"/>.</param>
    /// <returns>False if none of the path belongs to the source's part in this block.</returns>
    public bool Trace(Emitter<T> source, int index, TracedPath path)
    {
        FadingRoute route = Routes[index];

        // Several loops, not one: short bodies let the processor overlap the control points.
        path.Route = route.Route;
        Arrival[] arrivals = path.Arrivals;
        SolveAll(source, route.Route, _roughDelays[index], arrivals);

        ImageLimit? limit = scene.ImageLimit;
        double freeSeconds = limit?.FreeSeconds(route.Route) ?? 0;
        double metresPerHop = scene.SpeedOfSound * _hop / _rate, closest = double.PositiveInfinity;
        for (int point = 0; point < _count; point++)
        {
            ref readonly Arrival arrival = ref arrivals[point];
            double spreading = arrival.Spreading;
            double gain = source.Amplitude * spreading * (limit?.Gain(arrival.Delay, freeSeconds) ?? 1);
            (double fade, double fadeSlope) = route.FadeAt(point);
            closest = double.MinNative(closest, arrival.Distance);

            // The limit acts only within a hop's travel of the head, and keeps the cubic from swinging below zero.
            double growth = arrival.Distance > Arrival.MinDistance ? -arrival.DelayRate * metresPerHop * spreading : 0;
            double slope = gain * ((fade * double.ClampNative(growth, -3, 3)) + fadeSlope);
            path.Samples[point] = new(Position(source, point, arrival.Delay), _hop * (1 - arrival.DelayRate), gain * fade, slope);
        }

        if (source.Part.IsWindowed() && !Window(source.Part, path))
        {
            return false;
        }

        path.Closest = closest;
        for (int point = 0; point < _count; point++)
        {
            path.Directions[point] = _headAxes[point].ToLocal(arrivals[point].From);
        }

        for (int point = 0; point < _count && source.IsDirectional; point++)
        {
            Basis axes = source.Source.Placement.OrientationAt(_times[point] - arrivals[point].Delay).Axes;
            path.Departures[point] = axes.ToLocal(arrivals[point].Leaving);
        }

        return true;
    }

    private void SolveAll(Emitter<T> source, Route route, in Cubic roughDelays, Arrival[] arrivals)
    {
        if (IsStill(source))
        {
            Array.Fill(arrivals, Solve(source, route, 0));
        }
        else if (route.Bends.Length == 0)
        {
            _solver.Solve(route, source.Trajectory, roughDelays, arrivals);
        }
        else
        {
            for (int point = 0; point < _count; point++)
            {
                arrivals[point] = Solve(source, route, point);
            }
        }
    }

    private bool IsStill(Emitter<T> source) => source.Trajectory.TopSpeed == 0 && scene.Listener.IsStill;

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
    private bool Window(SoundPart part, TracedPath path)
    {
        bool isHeard = false;
        for (int point = 0; point < _count; point++)
        {
            double share = part.Share(path.Route.Surfaces.Length == 0 ? 0 : path.Arrivals[point].Delay - _directDelays[point]);
            PathSample whole = path.Samples[point];
            path.Samples[point] = whole with { Gain = whole.Gain * share, GainSlope = whole.GainSlope * share };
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
