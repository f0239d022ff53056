namespace RenderFarm.Formats;

/// <summary>Units of length, as files and scenes name them.</summary>
internal static class LengthUnits
{
    public static IReadOnlyDictionary<string, double> Metres { get; } = Named(
        (1, "m metre metres meter meters"),
        (0.01, "cm centimetre centimetres centimeter centimeters"),
        (0.001, "mm millimetre millimetres millimeter millimeters"),
        (1000, "km kilometre kilometres kilometer kilometers"),
        (0.0254, "in inch inches"),
        (0.3048, "ft foot feet"));

    private static Dictionary<string, double> Named(params (double Metres, string Names)[] units) => units
        .SelectMany(unit => unit.Names.Split(' ').Select(name => (name, unit.Metres)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);
}
