using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>Pressure capsules in the surface of a rigid sphere round the listener's position.</summary>
/// <param name="radius">Metres.</param>
/// <param name="directions">From the centre to each capsule, of any length.</param>
public sealed class SphereArray(double radius, IReadOnlyList<Vec3> directions) : MicrophoneArray
{
    /// <summary>Round a larger sphere, sound would take longer than a path's filter lasts.</summary>
    public const double MaxRadius = 0.15;

    public double Radius { get; } = radius;

    public IReadOnlyList<Vec3> Directions { get; } = [.. directions];

    public override int Count => Directions.Count;

    internal override string? Defect => base.Defect
        ?? (Radius is > 0 and <= MaxRadius ? null : $"a sphere's radius cannot be {Radius}; give one of up to {MaxRadius} m.")
        ?? (Directions.All(direction => direction.IsFinite && direction.Length > 0)
            ? null
            : "a capsule has no direction from the sphere's centre; check its numbers.");

    internal override bool SameAs(MicrophoneArray other) =>
        other is SphereArray sphere && Radius == sphere.Radius && Directions.SequenceEqual(sphere.Directions);
}
