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

    /// <summary>
    /// For each surface, the share of what it reflects that goes into the reverberation and not into an image source; null for 0.2
    /// everywhere. A room with no tail scatters nothing.
    /// </summary>
    public IReadOnlyList<BandCurve>? Scattering { get; init; }

    internal static BandCurve UsualScattering { get; } = BandCurve.Flat(0.2);
}

public enum TailType
{
    /// <summary>Jot's feedback delay network: dense and smooth.</summary>
    Fdn,

    /// <summary>Schroeder's combs and all-passes: the classic, with its audible flutter.</summary>
    Schroeder,
}

/// <summary>The reverberation.</summary>
/// <param name="Rt60">Seconds to fall by 60 dB. If the tail is traced, this is an estimate, by which the work is planned.</param>
/// <param name="Gain">Decibels on all but the direct sound and the image sources.</param>
public sealed record Tail(BandCurve Rt60, double Gain = 0, TailType Type = TailType.Fdn)
{
    /// <summary>Whether decay and level follow from the geometry, the materials and the positions, and not from a stated time.</summary>
    public bool IsTraced { get; init; }
}
