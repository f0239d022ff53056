using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Motion;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Scenes;

/// <summary>What a `listener` key says of where the listener is, before the room has supplied a default.</summary>
/// <param name="Section">Null if there is no such key.</param>
/// <param name="IsPlaced">False if its keys say at most which way it faces.</param>
internal sealed record StatedListener(Section? Section, Placement? Placement, bool IsPlaced)
{
    /// <summary>The key that says where it is, if any does.</summary>
    public Field? Place => IsPlaced ? Section?["position"] ?? Section?["trajectory"] : null;

    public Trajectory? Trajectory => Place is null ? null : Placement?.Trajectory;

    public static StatedListener Read(Field? field, PlacementReader placements)
    {
        Section? section =
            field?.Attempt<Section?>(keys => keys.Section("position", "trajectory", "orientation", "hrtf", "headphones"), null);
        bool isPlaced = true;
        Placement? placement = section?.Whole.Attempt<Placement?>(_ => placements.Read(section, "the listener", null, out isPlaced), null);
        return new(section, placement, isPlaced);
    }

    /// <summary>Its own place if it states one, and else the default's, turned as it says.</summary>
    public Placement Or(Placement byDefault) =>
        Placement is null || (Place is null && (Section?["orientation"] ?? Section?["trajectory"]) is null) ? byDefault
        : Place is null ? Placement with { Trajectory = byDefault.Trajectory }
        : Placement;

    /// <summary>Where it starts, and then some places along its way.</summary>
    public IEnumerable<Vec3> Places(double? duration)
    {
        const int Steps = 32;
        double end = Math.Clamp(Trajectory?.SeenAllBy ?? 0, 0, duration ?? SceneLimits.Seconds);
        return Trajectory is { } trajectory ? Enumerable.Range(0, Steps + 1).Select(i => trajectory.At(end * i / Steps).Position) : [];
    }
}
