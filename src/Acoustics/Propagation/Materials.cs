namespace RenderFarm.Acoustics.Propagation;

public static class Materials
{
    /// <summary>Typical absorption coefficients of common surfaces.</summary>
    public static IReadOnlyDictionary<string, BandCurve> BuiltIn { get; } = new OrderedDictionary<string, BandCurve>
    {
        ["concrete"] = BandCurve.FromOctaves(0.01, 0.01, 0.02, 0.02, 0.02, 0.03),
        ["brick"] = BandCurve.FromOctaves(0.02, 0.02, 0.03, 0.04, 0.05, 0.05),
        ["wood"] = BandCurve.FromOctaves(0.10, 0.10, 0.05, 0.05, 0.04, 0.04),
        ["wood-panel"] = BandCurve.FromOctaves(0.30, 0.25, 0.25, 0.17, 0.15, 0.10),
        ["glass"] = BandCurve.FromOctaves(0.40, 0.40, 0.30, 0.30, 0.20, 0.20),
        ["tapestry-light"] = BandCurve.FromOctaves(0.04, 0.05, 0.11, 0.18, 0.30, 0.35),
        ["tapestry-heavy"] = BandCurve.FromOctaves(0.14, 0.35, 0.55, 0.75, 0.70, 0.60),
        ["slate"] = BandCurve.FromOctaves(0.01, 0.01, 0.01, 0.02, 0.02, 0.02),
        ["rubber"] = BandCurve.FromOctaves(0.04, 0.03, 0.04, 0.04, 0.03, 0.02),
        ["wool-carpet"] = BandCurve.FromOctaves(0.20, 0.25, 0.35, 0.40, 0.50, 0.75),
    };

    /// <summary>What one bounce multiplies pressure by.</summary>
    internal static double Reflectance(BandCurve absorption, double frequency) => Math.Sqrt(Math.Max(1 - absorption.At(frequency), 0));
}
