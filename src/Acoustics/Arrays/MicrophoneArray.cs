using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Radiation;

namespace RenderFarm.Acoustics.Arrays;

/// <summary>Microphones in the listener's axes, which move and turn with the listener. Each gives one channel.</summary>
public abstract class MicrophoneArray
{
    /// <summary>The delay network has no more uncorrelated outputs.</summary>
    public const int MaxCount = 64;

    private protected MicrophoneArray()
    {
    }

    /// <summary>Two cardioids 17 cm apart, turned 55 degrees to each side. The left one is first.</summary>
    public static MicrophoneArray Ortf { get; } = new OpenArray([OrtfCapsule(1), OrtfCapsule(-1)]);

    /// <summary>Four capsules on a rigid sphere of 4.2 cm radius, as in the DCASE data sets.</summary>
    public static SphereArray Tetrahedral { get; } =
        new(0.042, [Vec3.Toward(45, 35), Vec3.Toward(-45, -35), Vec3.Toward(135, -35), Vec3.Toward(-135, 35)]);

    public abstract int Count { get; }

    /// <summary>Why this is no array, or null.</summary>
    internal virtual string? Defect =>
        Count is >= 1 and <= MaxCount ? null : $"there are {Count} microphones; an array has from 1 to {MaxCount}.";

    /// <summary>Omnidirectional microphones on a level circle, from +x counter-clockwise.</summary>
    public static OpenArray Circle(int count, double radius) =>
        new([.. Enumerable.Range(0, count).Select(i => new Microphone(Vec3.Toward(360.0 * i / count, 0) * radius))]);

    /// <summary>Omnidirectional microphones along y, from left to right, centred on the listener.</summary>
    public static OpenArray Line(int count, double spacing) =>
        new([.. Enumerable.Range(0, count).Select(i => new Microphone(new Vec3(0, spacing * (((count - 1) / 2.0) - i), 0)))]);

    /// <summary>Whether another array gives the same samples.</summary>
    internal virtual bool SameAs(MicrophoneArray other) => this == other;

    private static Microphone OrtfCapsule(int side) => new(new Vec3(0, 0.085 * side, 0))
    {
        Directivity = Directivity.BuiltIn["cardioid"],
        Orientation = Orientation.FromAngles(55 * side, 0, 0),
    };
}
