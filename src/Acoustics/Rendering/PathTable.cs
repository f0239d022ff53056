using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>One way from a source to the listener, as heard at one instant.</summary>
/// <param name="Position">Where the image source was when the sound left it.</param>
/// <param name="Delay">Seconds.</param>
/// <param name="Direction">The unit vector toward the image, in head coordinates.</param>
/// <param name="Surfaces">The surfaces met, from the source onward.</param>
/// <param name="Gain">Pressure against the source's at one metre, from distance, walls and air.</param>
public sealed record HeardPath(Vec3 Position, double Distance, double Delay, Vec3 Direction, IReadOnlyList<string> Surfaces, BandCurve Gain);

public static class PathTable
{
    /// <summary>How many paths each source has, the direct one included.</summary>
    public static int PathsPerSource(Scene scene) => Audible(scene.Room).Count();

    /// <summary>A source's paths at a scene time, by order and then by delay.</summary>
    public static IReadOnlyList<HeardPath> At(Scene scene, Source source, double time)
    {
        Trajectory trajectory = source.Placement.Trajectory;
        MotionState listener = scene.Listener.Placement.Trajectory.At(time);
        Basis head = scene.Listener.Placement.OrientationAt(time).Axes;

        HeardPath Hear(ImageSource image)
        {
            var arrival = Arrival.Solve(image, trajectory, trajectory.At(time).Position, listener, time, scene.Air.SpeedOfSound);
            Vec3 emitter = trajectory.At(time - arrival.Delay).Position;
            double Gain(double frequency) => image.Surfaces.Aggregate(
                arrival.Spreading * Decibels.ToAmplitude(-scene.Air.LossPerMetre(frequency) * arrival.Distance),
                (gain, surface) => gain * Materials.Reflectance(scene.Room!.Absorption[surface], frequency));
            string[] surfaces = scene.Room?.Shape is { } shape
                ? [.. shape.Bounces(image, emitter, listener.Position).Select(surface => shape.Surfaces[surface].Name)]
                : [];
            return new HeardPath(
                image.Mirror(emitter), arrival.Distance, arrival.Delay, head.ToLocal(arrival.From), surfaces, BandCurve.Sample(BandCurve.OctaveBands, Gain));
        }

        return [.. Audible(scene.Room).Select(Hear).OrderBy(path => path.Surfaces.Count).ThenBy(path => path.Delay)];
    }

    /// <summary>The direct path first, then every image that meets no surface that absorbs everything.</summary>
    internal static IEnumerable<ImageSource> Audible(Room? room) => room is null
        ? [ImageSource.Direct]
        : room.Shape.Images(room.ReflectionOrder).Where(image => image.Surfaces.All(surface => room.Absorption[surface].Min < 1));
}
