using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats;
using RenderFarm.Studio.Scenes;

namespace RenderFarm.Studio.Sound;

/// <summary>A test sound at an angle from the scene's listener, heard with the scene's head.</summary>
/// <param name="Sound">`pink`, `noise` or `clicks`.</param>
/// <param name="InScene">Whether the scene's room or ground is round them, with the listener as at <paramref name="Seconds"/>.</param>
internal sealed record AngleProbe(double Azimuth, double Elevation, double Metres, string Sound, bool InScene, double Seconds)
{
    /// <summary>Whatever the scene's is, so that a millisecond is a whole number of samples.</summary>
    public const int SampleRate = 48000;

    private const double SoundSeconds = 1;
    private const double FadeSeconds = 0.02;
    private const double MaxSeconds = 4;
    private const double ClicksPerSecond = 6;

    /// <summary>The left ear and the right, as loud as they would be at 1 m.</summary>
    /// <exception cref="InputException">The sound would be outside the room, or a value is out of range.</exception>
    public float[][] Render(LoadedScene loaded, CancellationToken cancellation)
    {
        if (Math.Abs(Azimuth) > 360 || Math.Abs(Elevation) > 90 || Metres is < 0.2 or > 100)
        {
            throw new InputException("Choose an azimuth within 360 degrees, an elevation within 90, and a distance from 0.2 to 100 m.");
        }

        Placement listener = loaded.Scene.Listener.Placement.FrozenAt(Seconds);
        Vec3 direction = listener.OrientationAt(0).Axes.ToWorld(Vec3.Toward(Azimuth, Elevation));
        Vec3 position = listener.Trajectory.At(0).Position + (direction * Metres);
        if (InScene && (loaded.Scene.Room?.Shape.Clearance(position) < 0 || (loaded.Scene.Outdoor?.Ground is not null && position.Z < 0)))
        {
            string where = loaded.Scene.Room is null ? "under the ground" : "outside the room";
            throw new InputException($"The sound would be {where}, at {position}; choose another angle or a shorter distance.");
        }

        var source = new Source("probe", Signal(), new Placement(new FixedPosition(position))) { Gain = 20 * Math.Log10(Metres) };
        var scene = new Scene
        {
            SampleRate = SampleRate,
            Duration = MaxSeconds,
            Air = InScene ? loaded.Scene.Air : new Air() with { Absorbs = false },
            Room = InScene ? Traces.RoomForOneInstant(loaded.Scene) : null,
            Outdoor = InScene ? loaded.Scene.Outdoor : null,
            Listener = new Listener(listener, loaded.Head.Value),
            Sources = [source],
        };
        Traces.Prepare(scene, cancellation);
        return Renderer.For(scene with { Duration = Math.Min(NaturalDuration.Of(scene), MaxSeconds) }).RenderAll(cancellation);
    }

    private Signal Signal()
    {
        const long Length = (long)(SoundSeconds * SampleRate);
        return Sound switch
        {
            "pink" => TestSignals.Pink(SampleRate, Length, seed: 0).Excerpt(0, Length, FadeSeconds),
            "noise" => TestSignals.Noise(SampleRate, Length, seed: 0).Excerpt(0, Length, FadeSeconds),
            "clicks" => TestSignals.Clicks(SampleRate, Length, ClicksPerSecond),
            _ => throw new InputException($"`{Sound}` is not a test sound; choose pink, noise or clicks."),
        };
    }
}
