using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Motion;

namespace RenderFarm.Acoustics.Scenes;

/// <param name="Head">Needed for binaural output only.</param>
public sealed record Listener(Placement Placement, Head? Head = null);

/// <summary>The ears that a listener hears with.</summary>
/// <param name="Equalize">Whether to divide out the set's diffuse-field response and extend its bass.</param>
public sealed record Head(HrirSet Set, bool Equalize)
{
    public const double UsualRadius = 0.0875;

    public HrirInterpolation Interpolation { get; init; }

    /// <summary>Metres, for the near field.</summary>
    public double Radius { get; init; } = UsualRadius;

    /// <summary>Whether a close source is heard as a sphere would make it differ from a distant one.</summary>
    public bool NearField { get; init; } = true;

    /// <summary>Brown and Duda's aid to externalisation: the direct sound again in both ears, 15 ms late and 15 dB down.</summary>
    public bool RoomEcho { get; init; }

    /// <summary>Headphones whose colour is to be undone.</summary>
    public Headphones? Headphones { get; init; }

    /// <summary>The response that is used for a distant source in a direction, given in head coordinates.</summary>
    public HrirPair ResponseTo(Vec3 direction, int sampleRate) => Prepared(sampleRate).At(direction);

    internal AlignedHrirs Prepared(int sampleRate) => Set.Prepare(new HrirPreparation(sampleRate, Equalize, Interpolation));
}
