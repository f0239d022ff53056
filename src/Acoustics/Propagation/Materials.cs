namespace RenderFarm.Acoustics.Propagation;

/// <summary>Common surfaces. Figures are by octave from 125 Hz; docs/materials.md says what each is and where it comes from.</summary>
public static class Materials
{
    private static readonly double[] TheatreAudience = [0.30, 0.50, 0.60, 0.60, 0.70, 0.70];
    private static readonly double[] ClassroomRows = [0.20, 0.30, 0.40, 0.50, 0.50, 0.60];
    private static readonly double[] QuadraticResidue = [0.06, 0.15, 0.45, 0.95, 0.88, 0.91];

    private static readonly Material[] Overriding =
    [
        new("concrete", [0.01, 0.01, 0.02, 0.02, 0.02, 0.03], [0.10]),
        new("brick", [0.02, 0.02, 0.03, 0.04, 0.05, 0.05], [0.15]),
        new("wood", [0.10, 0.10, 0.05, 0.05, 0.04, 0.04], [0.10]),
        new("wood-panel", [0.30, 0.25, 0.25, 0.17, 0.15, 0.10], [0.10]),
        new("glass", [0.40, 0.40, 0.30, 0.30, 0.20, 0.20], [0.10]),
        new("tapestry-light", [0.04, 0.05, 0.11, 0.18, 0.30, 0.35], [0.10]),
        new("tapestry-heavy", [0.14, 0.35, 0.55, 0.75, 0.70, 0.60], [0.30]),
        new("slate", [0.01, 0.01, 0.01, 0.02, 0.02, 0.02], [0.10]),
        new("rubber", [0.04, 0.03, 0.04, 0.04, 0.03, 0.02], [0.10]),
        new("wool-carpet", [0.20, 0.25, 0.35, 0.40, 0.50, 0.75], [0.15]),
    ];

    private static readonly Material[] All =
    [
        .. Overriding,

        // Walls and ceilings
        new("plaster", [0.02, 0.02, 0.03, 0.04, 0.05, 0.05], [0.10]),
        new("plasterboard", [0.15, 0.10, 0.06, 0.04, 0.04, 0.05], [0.10]),
        new("plasterboard-ceiling", [0.20, 0.15, 0.10, 0.08, 0.04, 0.02], [0.10]),
        new("wallpaper", [0.02, 0.03, 0.04, 0.05, 0.07, 0.08], [0.10]),
        new("concrete-block", [0.36, 0.44, 0.31, 0.29, 0.39, 0.25], [0.15]),
        new("stone", [0.02, 0.02, 0.03, 0.04, 0.05, 0.05], [0.15]),
        new("plywood", [0.42, 0.21, 0.10, 0.08, 0.06, 0.06], [0.10]),
        new("window", [0.35, 0.25, 0.18, 0.12, 0.07, 0.04], [0.10]),
        new("double-glazing", [0.10, 0.07, 0.05, 0.03, 0.02, 0.02], [0.10]),
        new("door", [0.14, 0.10, 0.06, 0.08, 0.10, 0.10], [0.10]),

        // Floors
        new("marble", [0.01, 0.01, 0.01, 0.02, 0.02, 0.02], [0.10]),
        new("tiles", [0.01, 0.01, 0.01, 0.02, 0.02, 0.02], [0.10]),
        new("linoleum", [0.02, 0.03, 0.03, 0.03, 0.03, 0.02], [0.10]),
        new("parquet", [0.04, 0.04, 0.07, 0.06, 0.06, 0.07], [0.10]),
        new("floorboards", [0.15, 0.11, 0.10, 0.07, 0.06, 0.07], [0.10]),
        new("carpet", [0.02, 0.06, 0.14, 0.37, 0.60, 0.65], [0.15]),
        new("carpet-thin", [0.02, 0.04, 0.08, 0.20, 0.35, 0.40], [0.10]),
        new("carpet-thick", [0.08, 0.24, 0.57, 0.69, 0.71, 0.73], [0.15]),
        new("gravel", [0.19, 0.23, 0.43, 0.37, 0.58, 0.62], [0.30]),
        new("water", [0.01, 0.01, 0.01, 0.01, 0.02, 0.02], [0.05]),

        // Absorbers and diffusers
        new("curtain", [0.30, 0.45, 0.65, 0.56, 0.59, 0.71], [0.30]),
        new("blinds", [0.03, 0.09, 0.24, 0.46, 0.79, 0.76], [0.30]),
        new("acoustic-tile", [0.09, 0.28, 0.78, 0.84, 0.73, 0.64], [0.10]),
        new("ceiling-tile", [0.49, 0.53, 0.53, 0.75, 0.92, 0.99], [0.10]),
        new("acoustic-plaster", [0.17, 0.36, 0.66, 0.65, 0.62, 0.68], [0.10]),
        new("acoustic-panel", [0.21, 0.50, 0.75, 0.90, 0.85, 0.80], [0.15]),
        new("perforated-panel", [0.41, 0.67, 0.58, 0.59, 0.68, 0.35], [0.10]),
        new("mineral-wool", [0.22, 0.60, 0.92, 0.90, 0.88, 0.88], [0.10]),
        new("foam", [0.16, 0.25, 0.45, 0.84, 0.97, 0.87], [0.10]),
        new("diffuser", [0.11, 0.10, 0.07, 0.08, 0.06, 0.06], QuadraticResidue),

        // Seating, for each square metre of floor that it covers
        new("chairs", [0.05, 0.08, 0.10, 0.12, 0.12, 0.12], ClassroomRows),
        new("seats", [0.44, 0.60, 0.77, 0.89, 0.82, 0.70], TheatreAudience),
        new("audience", [0.60, 0.74, 0.88, 0.96, 0.93, 0.85], TheatreAudience),
    ];

    /// <summary>Typical absorption coefficients of common surfaces.</summary>
    public static IReadOnlyDictionary<string, BandCurve> BuiltIn { get; } = Curves(material => material.Absorption);

    /// <summary>For each name in <see cref="BuiltIn"/>, the typical share of reflected energy that does not leave specularly.</summary>
    public static IReadOnlyDictionary<string, BandCurve> Scattering { get; } = Curves(material => material.Scattering);

    /// <summary>
    /// A mesh material with one of these names outranks a scene's `floor`, `ceiling`, `walls` and `default`. Other names rank
    /// below them, so that adding a material changes no scene that sets those keys.
    /// </summary>
    internal static IReadOnlySet<string> OverridingNames { get; } = Overriding.Select(material => material.Name).ToHashSet();

    private static OrderedDictionary<string, BandCurve> Curves(Func<Material, double[]> octaves) =>
        new(All.Select(material => KeyValuePair.Create(material.Name, BandCurve.FromOctaves(octaves(material)))));

    private sealed record Material(string Name, double[] Absorption, double[] Scattering);
}
