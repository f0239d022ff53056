using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Scenes;

public static class NaturalDuration
{
    /// <summary>Long enough for the filters of a path to ring out.</summary>
    private const double RingSeconds = 0.08;

    /// <summary>The scene time by which the last sound has died away; infinite if a source never ends.</summary>
    /// <remarks>A tail is followed until it has fallen by 80 dB, for which a traced room must be traced.</remarks>
    public static double Of(Scene scene) => scene.AllOutputs.Max(output =>
    {
        // Every source counts, so that a stem is as long as the mix.
        Scene heard = scene with { Listener = output.Listener ?? scene.Listener };
        double acrossArray = (output.Format.OpenArray?.Radius ?? 0) / scene.Air.SpeedOfSound;
        return scene.Sources.Max(source => LastHeard(heard, source)) + acrossArray + RingSeconds;
    });

    private static double LastHeard(Scene scene, Source source)
    {
        double c = scene.Air.SpeedOfSound;
        if (double.IsInfinity(source.End) || source.IsDiffuse)
        {
            return source.End + Decorrelator.Seconds;
        }

        if (scene.Room is { } room)
        {
            // No leg of a path is longer than the room's diagonal, and a way round corners is seldom three times that.
            double crossing = (room.Shape.Bounds.High - room.Shape.Bounds.Low).Length / c;
            double reflections = (Math.Max(room.ReflectionOrder + 1, 3) * crossing) + ReflectionDc.WideNotchSeconds;
            return source.End + Math.Max(reflections, crossing + (scene.Field()?.Late.RingSeconds ?? 0));
        }

        // The last wavefront overtakes the listener once, since the listener is the slower.
        Vec3 origin = source.Placement.Trajectory.At(source.End).Position;
        origin = scene.Outdoor?.Ground is null ? origin : origin with { Z = -origin.Z };
        Trajectory listener = scene.Listener.Placement.Trajectory;
        double Ahead(double flight) => (listener.At(source.End + flight).Position - origin).Length - (c * flight);
        (double early, double late) = (0, Ahead(0) / (c - listener.TopSpeed));
        while (late - early > 1e-4)
        {
            double middle = (early + late) / 2;
            (early, late) = Ahead(middle) > 0 ? (middle, late) : (early, middle);
        }

        return source.End + late;
    }
}
