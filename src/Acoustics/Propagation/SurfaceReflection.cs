namespace RenderFarm.Acoustics.Propagation;

/// <summary>What a surface does with the energy that meets it.</summary>
/// <param name="Scattering">The share of what it reflects that leaves by Lambert's law, and not as from a mirror.</param>
internal sealed record SurfaceReflection(BandCurve Absorption, BandCurve Scattering)
{
    /// <summary>With no scattering.</summary>
    public SurfaceReflection(BandCurve absorption)
        : this(absorption, BandCurve.Flat(0))
    {
    }

    /// <summary>Whether any energy leaves as from a mirror.</summary>
    public bool Mirrors => Absorption.Min < 1 && Scattering.Min < 1;

    /// <summary>What one bounce multiplies an image source's pressure by.</summary>
    public double Reflectance(double frequency) => Math.Sqrt(Math.Max((1 - Absorption.At(frequency)) * (1 - Scattering.At(frequency)), 0));
}
