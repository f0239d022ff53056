using System.Text.RegularExpressions;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>Finds what a table's columns hold from their headings.</summary>
internal static partial class TrackHeadings
{
    private static readonly Dictionary<string, double> Seconds = new()
    {
        ["s"] = 1,
        ["sec"] = 1,
        ["seconds"] = 1,
        ["ms"] = 1e-3,
        ["us"] = 1e-6,
        ["µs"] = 1e-6,
        ["ns"] = 1e-9,
    };

    private static readonly Dictionary<string, double> Degrees = new()
    {
        ["deg"] = 1,
        ["degrees"] = 1,
        ["°"] = 1,
        ["rad"] = 180 / Math.PI,
        ["radians"] = 180 / Math.PI,
    };

    /// <summary>One of our own names, then perhaps a unit: "x", "x (cm)", "x [cm]", "x_cm" or "x/cm".</summary>
    [GeneratedRegex(@"^(?<name>time|t|x|y|z|yaw|pitch|roll)(\s*[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[\s_/]+(?<unit>\S+))?$")]
    private static partial Regex OwnHeading { get; }

    [GeneratedRegex(@"^(?<name>.*?)(\s*[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[\s_/](?<unit>[mun]?s|sec|[cm]?m|deg|rad))?$")]
    private static partial Regex AnyHeading { get; }

    /// <summary>Other programs' names, without their punctuation: TUM's, EuRoC's, ROS's, and those of scripts in game engines.</summary>
    [GeneratedRegex("""
        ^( (?<time>time|timestamp|stamp|seconds)
         | (?<frame>frames?|frame(number|no|index))
         | (t|p|prsr|(head)?pos|loc|.*position|.*location|.*translation) (?<position>[xyz])
         | (q|qrs|quat|.*quaternion|.*orientation) (?<quaternion>[xyzw])
         | (r|(head)?rot|.*rotation|euler) (?<rotation>[xyzw])
         )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex OtherName { get; }

    public static string NameOf(Quantity quantity) => quantity.ToString().ToLowerInvariant();

    /// <summary>Our own names come first, and another program's name counts only for a quantity that they leave open.</summary>
    public static Dictionary<Quantity, Column> Read(NumberTable table)
    {
        var columns = new Dictionary<Quantity, Column>();
        foreach ((int index, string heading) in table.Header.Index())
        {
            if (OwnHeading.Match(heading.ToLowerInvariant()) is { Success: true } match)
            {
                string name = match.Groups["name"].Value;
                Quantity quantity = name == "t" ? Quantity.Time : Enum.Parse<Quantity>(name, ignoreCase: true);
                if (!columns.TryAdd(quantity, ColumnOf(table, index, quantity, match.Groups["unit"].Value)))
                {
                    throw table.Problem(table.HeaderLine, $"two columns are called {NameOf(quantity)}; rename one.");
                }
            }
        }

        foreach ((int index, string heading) in table.Header.Index())
        {
            Match parts = AnyHeading.Match(heading.ToLowerInvariant());
            if (OtherQuantity(parts.Groups["name"].Value) is { } quantity && !columns.ContainsKey(quantity))
            {
                columns[quantity] = ColumnOf(table, index, quantity, parts.Groups["unit"].Value);
            }
        }

        return WithRotationAsQuaternion(columns);
    }

    public static bool IsOwn(string heading) => OwnHeading.IsMatch(heading.ToLowerInvariant());

    /// <summary>Beside a w, rotations about x, y and z are the rest of a quaternion.</summary>
    public static Dictionary<Quantity, Column> WithRotationAsQuaternion(Dictionary<Quantity, Column> columns) =>
        columns.ContainsKey(Quantity.Qw) && !columns.Keys.Any(quantity => quantity is >= Quantity.Qx and <= Quantity.Qz)
            ? columns.ToDictionary(
                pair => pair.Key is >= Quantity.RotX and <= Quantity.RotZ ? Quantity.Qx + (pair.Key - Quantity.RotX) : pair.Key,
                pair => pair.Value)
            : columns;

    /// <param name="unit">Empty if none is stated.</param>
    public static Column ColumnOf(NumberTable table, int index, Quantity quantity, string unit)
    {
        IReadOnlyDictionary<string, double>? units = quantity switch
        {
            Quantity.Time => Seconds,
            <= Quantity.Z => LengthUnits.Metres,
            <= Quantity.Roll or (>= Quantity.RotX and <= Quantity.RotZ) => Degrees,
            _ => null,
        };
        return unit == "" || units is null ? new Column(index)
            : units.TryGetValue(unit.ToLowerInvariant(), out double scale) ? new Column(index, scale)
            : throw table.Problem(
                table.HeaderLine, $"the unit of `{table.Header[index]}` is not known; {Spelling.Suggest(unit, [.. units.Keys])}");
    }

    private static Quantity? OtherQuantity(string name)
    {
        GroupCollection found = OtherName.Match(string.Concat(name.Where(char.IsLetterOrDigit))).Groups;
        Quantity? Along(string group, Quantity x) => found[group].Value switch
        {
            "" => null,
            "w" => Quantity.Qw,
            var axis => x + (axis[0] - 'x'),
        };
        return found["time"].Success ? Quantity.Time
            : found["frame"].Success ? Quantity.Frame
            : Along("position", Quantity.X) ?? Along("quaternion", Quantity.Qx) ?? Along("rotation", Quantity.RotX);
    }
}
