using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Radiation;

namespace RenderFarm.Acoustics.Arrays;

/// <param name="Position">Metres from the listener, in the listener's axes.</param>
public sealed record Microphone(Vec3 Position)
{
    /// <summary>A first-order pattern: any that is built in but `voice`.</summary>
    public Directivity Directivity { get; init; } = Directivity.Omni;

    public Orientation Orientation { get; init; } = Orientation.Ahead;

    /// <summary>The gain toward a unit vector u is Omni + Dipole · u.</summary>
    internal (double Omni, Vec3 Dipole) Pattern
    {
        get
        {
            double omni = ((FirstOrderPattern)Directivity).OmniShare;
            return (omni, Orientation.Axes.X * (1 - omni));
        }
    }
}
