using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Scenes;

/// <summary>The values that a quantity can have at all. NaN is in no range.</summary>
/// <param name="Wanted">Completes "give a value".</param>
internal readonly record struct PhysicalRange(double Min, double Max, string Wanted)
{
    public static PhysicalRange Absorption => new(0, 1, "from 0 to 1 (the share of energy absorbed)");

    public static PhysicalRange Scattering => new(0, 1, "from 0 to 1 (the share of reflected energy scattered)");

    public static PhysicalRange Humidity => new(0, 100, "from 0 to 100 (percent)");

    public static PhysicalRange Celsius => new(-273, double.MaxValue, "above absolute zero (degrees Celsius)");

    public static PhysicalRange Seconds => NotNegative("seconds");

    /// <summary>Minus infinity is silence. Over the top, single precision overflows.</summary>
    public static PhysicalRange Decibels => new(double.NegativeInfinity, 600, "of at most 600 (decibels)");

    /// <summary>Nothing under the meter's gate has a loudness.</summary>
    public static PhysicalRange Loudness => new(-69, 100, "from -69 to 100 (LUFS)");

    public static PhysicalRange Finite(string unit) => new(double.MinValue, double.MaxValue, $"that is finite ({unit})");

    public static PhysicalRange NotNegative(string unit) => new(0, double.MaxValue, $"that is finite and not negative ({unit})");

    public static PhysicalRange Positive(string unit) => new(double.Epsilon, double.MaxValue, $"that is finite and over 0 ({unit})");

    /// <summary>What is wrong with a value, or null.</summary>
    public string? Check(double value) => value >= Min && value <= Max ? null : $"{value} cannot be right; give a value {Wanted}.";

    public string? Check(BandCurve curve) => Check(curve.Min) ?? Check(curve.Max) ?? curve.Defect;
}
