using System.Text.RegularExpressions;

namespace RenderFarm.Formats.Meshes;

/// <summary>Finds the unit of length in a comment such as "File units = centimeters".</summary>
internal static partial class StatedUnit
{
    [GeneratedRegex(
        @"\bunits?\b[\s:=(""']{1,8}(?:(?:are|is|in)\s{1,8}){0,2}(?<unit>[a-z]+)\b|\buses (?<unit>[a-z]+) as units\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Statement { get; }

    public static double? Metres(ReadOnlySpan<char> comment)
    {
        if (!comment.Contains("unit", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string unit = Statement.Match(comment.ToString()).Groups["unit"].Value.ToLowerInvariant();
        return unit.Replace("meter", "metre", StringComparison.Ordinal).TrimEnd('s') switch
        {
            "mm" or "millimetre" => 0.001,
            "cm" or "centimetre" => 0.01,
            "dm" or "decimetre" => 0.1,
            "m" or "metre" => 1,
            "km" or "kilometre" => 1000,
            "in" or "inch" or "inche" => 0.0254,
            "ft" or "foot" or "feet" => 0.3048,
            "yd" or "yard" => 0.9144,
            _ => null,
        };
    }
}
