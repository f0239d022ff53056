using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Tracks;

/// <summary>One row of a track, or one keyframe.</summary>
internal readonly record struct TrackPoint(double Time, Vec3 Position, Orientation? Orientation);

/// <summary>Recorded motion, in the scene's axes, metres and seconds.</summary>
/// <param name="HasPositions">False for a head tracker's angles alone.</param>
/// <param name="Warnings">What was left out or had to be assumed, each as a whole message that starts with the file's name.</param>
internal sealed record Track(List<TrackPoint> Points, bool HasPositions, IReadOnlyList<string> Warnings);

/// <summary>What a scene says of a track file, where the file cannot. Each is null if the scene is silent.</summary>
/// <param name="Axes">Where the file's x, y and z point in the scene.</param>
/// <param name="BodyAxes">Where the tracked body's own x, y and z point, as the head sees them.</param>
/// <param name="Scale">Metres for each unit of the file.</param>
/// <param name="Rate">Frames a second.</param>
/// <param name="Body">The name of a rigid body, a marker or a node.</param>
/// <param name="Rotation">One of <see cref="Rotations.Kinds"/>.</param>
internal sealed record TrackSettings(
    Basis? Axes = null, Basis? BodyAxes = null, double? Scale = null, double? Rate = null, string? Body = null, string? Rotation = null);
