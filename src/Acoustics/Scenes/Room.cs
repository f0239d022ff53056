using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Scenes;

/// <param name="Absorption">The absorption coefficient of each of the shape's surfaces.</param>
public sealed record Room(RoomShape Shape, IReadOnlyList<BandCurve> Absorption)
{
    internal const int UsualReflectionOrder = 3;

    public int ReflectionOrder { get; init; } = UsualReflectionOrder;

    /// <summary>Null for reflections with no tail.</summary>
    public Tail? Tail { get; init; }

    /// <summary>Whether sound bends round whatever hides a source.</summary>
    public bool Diffraction { get; init; } = true;

    internal bool Reflects(int surface) => Absorption[surface].Min < 1;
}

public enum TailType
{
    /// <summary>Jot's feedback delay network: dense and smooth.</summary>
    Fdn,

    /// <summary>Schroeder's combs and all-passes: the classic, with its audible flutter.</summary>
    Schroeder,
}

/// <summary>The late reverberation.</summary>
/// <param name="Rt60">Seconds to fall by 60 dB.</param>
/// <param name="Gain">Decibels above the level that the room's volume gives.</param>
public sealed record Tail(BandCurve Rt60, double Gain = 0, TailType Type = TailType.Fdn);
