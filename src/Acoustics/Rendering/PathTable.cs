using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Routing;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One way from a source to the listener, as heard at one instant.</summary>
/// <param name="Position">Where the sound seems to have been when it left: the image source.</param>
/// <param name="Delay">Seconds.</param>
/// <param name="Direction">The unit vector toward the image, in head coordinates.</param>
/// <param name="Surfaces">The surfaces met, from the source onward.</param>
/// <param name="Corners">The source, each point at which the sound bounced or bent, and the listener.</param>
/// <param name="Gain">The magnitude at a frequency, against the source's pressure one metre ahead of it.</param>
public sealed record HeardPath(
    Vec3 Position, double Distance, double Delay, Vec3 Direction,
    IReadOnlyList<string> Surfaces, IReadOnlyList<Vec3> Corners, Func<double, double> Gain)
{
    /// <summary>How many edges the sound went round.</summary>
    public int Bends => Corners.Count - 2 - Surfaces.Count;
}

/// <summary>A scene's paths as numbers, from the same geometry that renders them.</summary>
public sealed class PathTable(Scene scene)
{
    private readonly RouteFinder _routes = SceneRules.RequireGeometry(scene).Routes;

    /// <summary>A source's paths at a scene time, by order and then by delay. A diffuse source has none.</summary>
    public IReadOnlyList<HeardPath> At(Source source, double time)
    {
        var routes = new List<Route>();
        if (!source.IsDiffuse)
        {
            _routes.Find(Emitted(source, time), scene.Listener.Placement.Trajectory.At(time).Position, routes);
        }

        return [.. routes.Select(route => Hear(source, time, route)).Where(path => IsInPart(path, source, time))
            .OrderBy(path => path.Surfaces.Count).ThenBy(path => path.Delay)];
    }

    /// <summary>
    /// The path by which a listener would point to a source: the straight one, or the one round whatever hides it. If
    /// no sound gets round, it is the straight line through the walls.
    /// </summary>
    public (HeardPath Path, bool IsVisible) Leading(Source source, double time)
    {
        Route? route = _routes.Unreflected(Emitted(source, time), scene.Listener.Placement.Trajectory.At(time).Position);
        return (Hear(source, time, route ?? Route.Direct), route == Route.Direct);
    }

    private bool IsInPart(HeardPath path, Source source, double time) => source.Part switch
    {
        SoundPart.All => true,
        SoundPart.Direct => path.Surfaces.Count == 0,
        _ => source.Part.Share(path.Delay - Leading(source, time).Path.Delay) >= 0.5,
    };

    private Vec3 Emitted(Source source, double time) =>
        source.Placement.Trajectory.At(time - Solve(source, time, Route.Direct).Delay).Position;

    private Arrival Solve(Source source, double time, Route route)
    {
        Trajectory trajectory = source.Placement.Trajectory;
        MotionState listener = scene.Listener.Placement.Trajectory.At(time);
        return Arrival.Solve(route, trajectory, trajectory.At(time).Position, listener, time, scene.Air.SpeedOfSound);
    }

    private HeardPath Hear(Source source, double time, Route route)
    {
        Arrival arrival = Solve(source, time, route);
        Vec3 emitter = source.Placement.Trajectory.At(time - arrival.Delay).Position;
        Vec3 listener = scene.Listener.Placement.Trajectory.At(time).Position;
        Vec3 departure = source.Placement.OrientationAt(time - arrival.Delay).Axes.ToLocal(arrival.Leaving);
        double c = scene.Air.SpeedOfSound;
        int[] surfaces = [.. scene.Room?.Shape.Bounces(route, emitter, listener) ?? route.Surfaces];

        double limit = scene.ImageLimit?.Gain(arrival.Delay, scene.ImageLimit.FreeSeconds(route)) ?? 1;
        double Bounce(int surface, double frequency) => scene.Outdoor?.Ground is SoftGround soft
            ? soft.Reflection(frequency, Math.Abs(arrival.From.Z), arrival.Distance, c).Magnitude
            : scene.Surfaces[surface].Reflectance(frequency);
        double Gain(double frequency) => route.Surfaces.Aggregate(
            limit * arrival.Spreading * Decibels.ToAmplitude(-scene.LossPerMetre(frequency) * arrival.Distance)
                * Diffraction.Gain(arrival.Detour, frequency, c) * Math.Abs(source.Directivity.Gain(departure, frequency)),
            (gain, surface) => gain * Bounce(surface, frequency));

        return new HeardPath(
            route.Bends is [] ? route.Mirror(emitter) : listener + (arrival.From * arrival.Distance),
            arrival.Distance,
            arrival.Delay,
            scene.Listener.Placement.OrientationAt(time).Axes.ToLocal(arrival.From),
            [.. surfaces.Select(surface => scene.Room?.Shape.Surfaces[surface].Name ?? "ground")],
            [emitter, .. Turns(route, surfaces, emitter, listener), listener],
            Gain);
    }

    private Vec3[] Turns(Route route, int[] surfaces, Vec3 source, Vec3 listener)
    {
        var turns = new Vec3[surfaces.Length + route.Bends.Length];
        Edge.ShortestPathOver(source, route.Bends, listener, turns);
        Vec3 image = route.Mirror(source), point = listener;
        for (int i = surfaces.Length - 1; i >= 0; i--)
        {
            (Vec3 normal, double level) = scene.Room?.Shape.PlaneOf(surfaces[i]) ?? (Basis.Identity.Z, 0);
            (double here, double there) = (normal.Dot(point) - level, normal.Dot(image) - level);
            point += (image - point) * (here == there ? 0 : here / (here - there));
            turns[i] = point;
            image -= normal * (2 * there);
        }

        return turns;
    }
}
