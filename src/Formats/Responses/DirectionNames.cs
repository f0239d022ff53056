using System.Globalization;
using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Responses;

/// <summary>Directions in file names, as this program and the well-known databases write them.</summary>
internal static partial class DirectionNames
{
    public const string Examples = "az30_el-10.wav, or as in the MIT KEMAR (H-10e330a.wav) and IRCAM Listen (..._T030_P350.wav) sets";

    private const string Number = @"[-+]?[0-9]+([.,][0-9]+)?";

    /// <summary>H is a stereo file, and L and R one ear each. Alone among these, its azimuth runs clockwise.</summary>
    [GeneratedRegex("^(?<ear>[HLR])(?<el>-?[0-9]+)e(?<az>[0-9]+)a$", RegexOptions.IgnoreCase)]
    private static partial Regex Mit { get; }

    [GeneratedRegex($"az(i|im|imuth)?[_ =]?(?<az>{Number})[_ ,-]*el(e|ev|evation)?[_ =]?(?<el>{Number})"
        + $"|el(e|ev|evation)?[_ =]?(?<el>{Number})[_ ,-]*az(i|im|imuth)?[_ =]?(?<az>{Number})"
        + "|_T(?<az>[0-9]{3})_P(?<el>[0-9]{3})$", RegexOptions.IgnoreCase)]
    private static partial Regex Labelled { get; }

    /// <summary>Null if the name gives no direction. The ear is null if the file is for both.</summary>
    public static (Vec3 Direction, int? Ear)? Parse(string fileName)
    {
        static double Degrees(Match match, string group) =>
            double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture);

        string stem = Path.GetFileNameWithoutExtension(fileName);
        return Mit.Match(stem) is { Success: true } mit
            ? (Vec3.Toward(-Degrees(mit, "az"), Degrees(mit, "el")),
                mit.Groups["ear"].Value switch { "L" or "l" => 0, "R" or "r" => 1, _ => null })
            : Labelled.Match(stem) is { Success: true } match ? (Vec3.Toward(Degrees(match, "az"), Degrees(match, "el")), null)
            : null;
    }

    public static string Stem(Vec3 direction) =>
        FormattableString.Invariant($"az{direction.Azimuth:0.###;-0.###;0}_el{direction.Elevation:0.###;-0.###;0}");
}
