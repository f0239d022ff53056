using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Propagation;

/// <summary>What reaches the centre of the head along one path at one instant.</summary>
/// <param name="Delay">Seconds since the sound left the source.</param>
/// <param name="DelayRate">How fast the delay grows; frequencies are heard at 1 - DelayRate times their own.</param>
/// <param name="Distance">The length of the path in metres.</param>
/// <param name="From">The unit vector toward where the sound seems to come from, in world coordinates.</param>
/// <param name="Leaving">The unit vector in which it left the source, in world coordinates.</param>
/// <param name="Detour">For a path round edges, how many metres longer it is than the straight line.</param>
internal readonly record struct Arrival(double Delay, double DelayRate, double Distance, Vec3 From, Vec3 Leaving, double Detour = 0)
{
    /// <summary>Closer than a head's radius, 1/r stops growing.</summary>
    public const double MinDistance = 0.0875;

    /// <summary>A Newton step this small leaves an error far under a thousandth of a sample.</summary>
    private const double SettledSeconds = 2e-6;

    /// <summary>Spherical spreading: 1 at one metre.</summary>
    public double Spreading => 1 / double.MaxNative(Distance, MinDistance);

    /// <summary>A pure function of its arguments: it starts from the source's present position, never from an earlier result.</summary>
    public static Arrival Solve(Route route, Trajectory source, Vec3 sourceNow, in MotionState listener, double time, double c) =>
        route.Bends.Length == 0
            ? Specular(route, source, sourceNow, listener, time, c)
            : Bent(route.Bends, source, sourceNow, listener, time, c);

    public static bool IsSettled(double step) => Math.Abs(step) < SettledSeconds;

    /// <summary>The first leg is a direct path to the first edge; the rest is as long as a string pulled tight over the others.</summary>
    private static Arrival Bent(Edge[] edges, Trajectory source, Vec3 sourceNow, in MotionState listener, double time, double c)
    {
        Span<Vec3> apexes = stackalloc Vec3[edges.Length];
        Vec3 emitter = sourceNow;
        (Arrival first, double rest) = (default, 0);

        // The apexes depend on where the source was, but by Fermat's principle the length hardly depends on them.
        for (int pass = 0; pass < 3; pass++)
        {
            rest = Edge.ShortestPathOver(emitter, edges, listener.Position, apexes) - (apexes[0] - emitter).Length;
            first = Specular(Route.Direct, source, emitter, new MotionState(apexes[0], Vec3.Zero), time - (rest / c), c);
            emitter = source.At(time - (rest / c) - first.Delay).Position;
        }

        Vec3 from = (apexes[^1] - listener.Position).Unit();
        double distance = first.Distance + rest, restRate = -from.Dot(listener.Velocity) / c;
        double detour = Math.Max(distance - (emitter - listener.Position).Length, 0);
        return new Arrival(distance / c, restRate + (first.DelayRate * (1 - restRate)), distance, from, first.Leaving, detour);
    }

    private static Arrival Specular(Route image, Trajectory source, Vec3 sourceNow, in MotionState listener, double time, double c) =>
        Specular(image, source, (image.Unmirror(listener.Position) - sourceNow).Length / c, listener, time, c);

    /// <summary>Solves |listener(t) - image(t - d)| = c d for the delay d. Below the speed of sound there is exactly one root.</summary>
    /// <param name="delay">A first guess, in seconds.</param>
    public static Arrival Specular(Route image, Trajectory source, double delay, in MotionState listener, double time, double c)
    {
        double tooShort = 0, tooLong = double.PositiveInfinity;
        for (int steps = 0; ; steps++)
        {
            double step = NewtonStep(image, source.At(time - delay), delay, listener, c, out Arrival arrival);
            if (IsSettled(step) || steps == 100)
            {
                return arrival;
            }

            // Newton's method can cycle round a corner of the trajectory; the bracket turns that into bisection.
            (tooShort, tooLong) = step > 0 ? (delay, tooLong) : (tooShort, delay);
            delay += step;
            if (delay <= tooShort || delay >= tooLong || (steps >= 8 && double.IsFinite(tooLong)))
            {
                delay = (tooShort + tooLong) / 2;
            }
        }
    }

    /// <summary>One step of <see cref="Specular(Route, Trajectory, double, in MotionState, double, double)"/>.</summary>
    /// <param name="emitter">The source, as it was that delay ago.</param>
    /// <param name="arrival">The solution, if the step <see cref="IsSettled"/>.</param>
    /// <returns>The seconds to add to the delay.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double NewtonStep(
        Route image, in MotionState emitter, double delay, in MotionState listener, double c, out Arrival arrival)
    {
        Vec3 ray = image.Unmirror(listener.Position) - emitter.Position;
        double distance = ray.Length;
        Vec3 along = distance > 1e-12 ? ray / distance : -Vec3.Forward;
        double slowness = 1 / (c - along.Dot(emitter.Velocity));
        double step = (distance - (c * delay)) * slowness;
        double rate = along.Dot(image.Axes.ToLocal(listener.Velocity) - emitter.Velocity) * slowness;
        arrival = new Arrival(delay + step, rate, c * (delay + step), -image.Axes.ToWorld(along), along);
        return step;
    }
}
