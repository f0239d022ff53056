using System.Numerics;

namespace RenderFarm.Formats.Responses;

/// <summary>One filter of a parametric equaliser: a biquad of Robert Bristow-Johnson's cookbook.</summary>
/// <param name="Kind">Equalizer APO's name for it.</param>
internal sealed record EqualizerFilter(string Kind, double Hertz, double? GainDecibels, double? Quality)
{
    /// <summary>AutoEq fits its filters at this rate, and a biquad's treble depends on it.</summary>
    private const double DesignRate = 48000;

    /// <summary>Equalizer APO's slope for a shelf that states no Q.</summary>
    private const double UsualShelfSlope = 0.9;

    public static IReadOnlyList<string> Kinds { get; } = ["PK", "PEQ", "LS", "LSC", "HS", "HSC", "LP", "LPQ", "HP", "HPQ"];

    public string? Defect =>
        Hertz is <= 0 or >= DesignRate / 2 ? $"its frequency is not between 0 and {DesignRate / 2} Hz; correct `Fc`."
        : GainDecibels is null && Kind[1] != 'P' ? "it has no gain; add one, as in `Gain 3 dB`."
        : Quality <= 0 || (Quality is null && Kind[0] == 'P') ? "it has no Q above 0; add one, as in `Q 1.41`."
        : null;

    public static double QualityOf(double bandwidthOctaves) => 1 / (2 * Math.Sinh(Math.Log(2) / 2 * bandwidthOctaves));

    public double DecibelsAt(double frequency)
    {
        double a = Math.Pow(10, (GainDecibels ?? 0) / 40);
        double shelfSlope = Kind[1] == 'S' ? UsualShelfSlope : 1;
        double q = Quality ?? (1 / Math.Sqrt(((a + (1 / a)) * ((1 / shelfSlope) - 1)) + 2));

        // LS and HS with a Q state the shelf's corner, and the other kinds its middle.
        double middle = Kind is "LS" or "HS" && Quality is not null ? Hertz * CornerRatio(a, q) : Hertz;
        var s = new Complex(0, Math.Tan(Math.PI * frequency / DesignRate) / Math.Tan(Math.PI * middle / DesignRate));
        Complex shelf = ((s * s) + (s * Math.Sqrt(a) / q) + a) / ((a * s * s) + (s * Math.Sqrt(a) / q) + 1);
        Complex lowPass = 1 / ((s * s) + (s / q) + 1);
        Complex response = Kind[..2] switch
        {
            "LS" => a * shelf,
            "HS" => a / shelf,
            "LP" => lowPass,
            "HP" => s * s * lowPass,
            _ => ((s * s) + (s * a / q) + 1) / ((s * s) + (s / a / q) + 1),
        };
        return 20 * Math.Log10(response.Magnitude);
    }

    private double CornerRatio(double a, double q)
    {
        double slope = 1 / ((((1 / (q * q)) - 2) / (a + (1 / a))) + 1);
        double ratio = Math.Pow(10, Math.Abs(GainDecibels ?? 0) / 80 / slope);
        return Kind == "LS" ? ratio : 1 / ratio;
    }
}
