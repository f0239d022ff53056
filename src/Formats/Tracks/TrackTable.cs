using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>What a column of a track can hold.</summary>
internal enum Quantity
{
    Time,
    X,
    Y,
    Z,
    Yaw,
    Pitch,
    Roll,
    Qx,
    Qy,
    Qz,
    Qw,
    RotX,
    RotY,
    RotZ,
    Frame,
}

/// <param name="Scale">Seconds, metres or degrees for each of its units; null if the file does not say.</param>
internal sealed record Column(int Index, double? Scale = null);

/// <summary>A table, with the meaning of its columns and what its format implies.</summary>
internal sealed record TrackTable(NumberTable Numbers, IReadOnlyDictionary<Quantity, Column> Columns)
{
    /// <summary>Frames a second, if the file says.</summary>
    public double? Rate { get; init; }

    public Basis Axes { get; init; } = Basis.Identity;

    /// <summary>The likeliest of <see cref="Rotations.Kinds"/> for its angles about x, y and z.</summary>
    public string Rotation { get; init; } = "xyz";

    /// <summary>In motion capture, an empty cell means that the body was lost, and an export may start anywhere in a take.</summary>
    public bool IsCapture { get; init; }

    /// <summary>Whether its writer is known to count in other axes than a scene's, or to leave them to its user.</summary>
    public AxesDoubt Doubt { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool Has(Quantity quantity) => Columns.ContainsKey(quantity);
}

internal enum AxesDoubt
{
    None,

    /// <summary>The room's axes are known, but not which way the body faces.</summary>
    Body,

    All,
}
