using System.Runtime.Intrinsics;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;
using RenderFarm.Acoustics.Routing;

namespace RenderFarm.Acoustics.Tracing;

/// <summary>A surface, in the form that a ray needs.</summary>
/// <param name="Reflected">The share of the energy that is not absorbed.</param>
internal readonly record struct TracedSurface(Vector256<float> Reflected, Vector256<float> Scattering, bool HasImage);

/// <summary>A room and its air, with all that depends on frequency in octave bands.</summary>
internal sealed class TracedRoom
{
    public TracedRoom(Enclosure room, Air air)
    {
        Enclosure = room;
        Surfaces = [.. room.Surfaces.Zip(room.HasImage, (surface, hasImage) =>
            new TracedSurface(Vector256<float>.One - Octaves.Of(surface.Absorption), Octaves.Of(surface.Scattering), hasImage))];
        SpeedOfSound = air.SpeedOfSound;
        AirNepersPerSecond = Octaves.Of(frequency => air.EnergyAttenuation(frequency) * air.SpeedOfSound);
        Seed = Route.Fingerprint(0, Shape.Bounds.High - Shape.Bounds.Low);
    }

    public Enclosure Enclosure { get; }

    public RoomShape Shape => Enclosure.Shape;

    public TracedSurface[] Surfaces { get; }

    public double SpeedOfSound { get; }

    /// <summary>Of energy.</summary>
    public Vector256<float> AirNepersPerSecond { get; }

    /// <summary>Follows from the room's size, so that two rooms do not share their noise.</summary>
    public ulong Seed { get; }

    /// <summary>Metres between bounces, on average.</summary>
    public double MeanFreePath => Math.Max(4 * Shape.Volume / Shape.Area, 0.01);

    /// <summary>The seconds that sound takes from one corner of the room's box to the opposite one.</summary>
    public double CrossingSeconds => (Shape.Bounds.High - Shape.Bounds.Low).Length / SpeedOfSound;
}
