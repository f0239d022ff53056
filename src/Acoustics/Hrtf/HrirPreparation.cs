namespace RenderFarm.Acoustics.Hrtf;

/// <summary>How the response for a direction comes from those measured round it.</summary>
public enum HrirInterpolation
{
    /// <summary>A weighted sum of the three that enclose it.</summary>
    Vbap,

    /// <summary>The closest alone.</summary>
    Nearest,

    /// <summary>A model with poles common to all directions, whose residues are interpolated.</summary>
    Capr,

    /// <summary>As <see cref="Vbap"/>, corrected to the weighted mean of the three magnitudes. It helps sparse sets most.</summary>
    Magnitude,
}

/// <param name="Align">False leaves each response's delay in its taps, which serves only to show what that costs.</param>
internal sealed record HrirPreparation(int SampleRate, bool Equalize, HrirInterpolation Interpolation = default, bool Align = true);
