using System.Text.RegularExpressions;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Formats.Tables;

/// <summary>One row of a track, or one keyframe.</summary>
internal readonly record struct TrackPoint(double Time, Vec3 Position, Orientation? Orientation);

/// <summary>Reads a trajectory from a table with the columns time, x, y, z, and perhaps yaw, pitch and roll.</summary>
internal static partial class TrackReader
{
    private const int RequiredColumns = 4;

    private static readonly string[] Names = ["time", "x", "y", "z", "yaw", "pitch", "roll"];
    private static readonly Dictionary<string, double> Seconds = new() { ["s"] = 1, ["sec"] = 1, ["seconds"] = 1, ["ms"] = 0.001 };

    private static readonly Dictionary<string, double> Metres = new()
    {
        ["m"] = 1,
        ["metres"] = 1,
        ["meters"] = 1,
        ["cm"] = 0.01,
        ["mm"] = 0.001,
        ["km"] = 1000,
        ["ft"] = 0.3048,
    };

    private static readonly Dictionary<string, double> Degrees = new() { ["deg"] = 1, ["degrees"] = 1, ["°"] = 1, ["rad"] = 180 / Math.PI };

    /// <summary>A name, then perhaps a unit: "x", "x (cm)", "x [cm]", "x_cm" or "x/cm".</summary>
    [GeneratedRegex(@"^(?<name>time|t|x|y|z|yaw|pitch|roll)(\s*[(\[]\s*(?<unit>[^)\]]*?)\s*[)\]]|[\s_/]+(?<unit>\S+))?$")]
    private static partial Regex Heading { get; }

    public static List<TrackPoint> Read(byte[] content, string name)
    {
        var table = new NumberTable(content, name);
        Column?[] columns = NamedColumns(table) ?? ColumnsInOrder(table);
        bool turns = columns[RequiredColumns..].Any(column => column is not null);
        var points = new List<TrackPoint>(table.Rows.Count);
        for (int row = 0; row < table.Rows.Count; row++)
        {
            double Value(int i) => columns[i] is { } column ? column.Scale * table.Number(row, column.Index, Names[i]) : 0;
            var point = new TrackPoint(
                Value(0), new Vec3(Value(1), Value(2), Value(3)), turns ? Orientation.FromAngles(Value(4), Value(5), Value(6)) : null);
            string? problem =
                row > 0 && point.Time <= points[^1].Time
                    ? $"time {point.Time} does not come after {points[^1].Time}; times must rise from row to row."
                : Math.Abs(point.Time) > InputLimits.Seconds
                    ? $"time {point.Time} is over a day from the scene's start; count it in seconds from 0."
                : Enumerable.Range(0, 3).Any(axis => Math.Abs(point.Position[axis]) > InputLimits.Metres)
                    ? $"{point.Position} is over {InputLimits.Metres} m from the origin; positions are in metres."
                : null;
            points.Add(problem is null ? point : throw table.Problem(table.Rows[row].Line, problem));
        }

        return points;
    }

    /// <summary>Null if the line above the numbers is no header.</summary>
    private static Column?[]? NamedColumns(NumberTable table)
    {
        var columns = new Column?[Names.Length];
        IReadOnlyList<string> headings = table.Header;
        foreach ((int index, string heading) in headings.Index())
        {
            if (Heading.Match(heading.ToLowerInvariant()) is { Success: true } match)
            {
                int i = Math.Max(Array.IndexOf(Names, match.Groups["name"].Value), 0);
                Dictionary<string, double> units = i == 0 ? Seconds : i < RequiredColumns ? Metres : Degrees;
                string unit = match.Groups["unit"].Value;
                columns[i] = columns[i] is not null
                    ? throw table.Problem(table.HeaderLine, $"two columns are called {Names[i]}; rename one.")
                    : unit == "" ? new Column(index, 1)
                    : units.TryGetValue(unit, out double scale) ? new Column(index, scale)
                    : throw table.Problem(table.HeaderLine, $"the unit of `{heading}` is not known; {Spelling.Suggest(unit, units.Keys)}");
            }
        }

        int missing = Array.IndexOf(columns, null, 0, RequiredColumns);
        bool isTitle = columns.All(column => column is null) && headings.Count(heading => heading != "") < RequiredColumns;
        if (missing < 0)
        {
            table.RequireNoMoreColumnsThan(headings.Count);
            return columns;
        }

        return isTitle
            ? null
            : throw table.Problem(
                table.HeaderLine, $"no column is called {Names[missing]}; name them time, x, y, z, and if wanted yaw, pitch, roll.");
    }

    private static Column?[] ColumnsInOrder(NumberTable table)
    {
        (int line, string[] cells) = table.Rows[0];
        int count = Array.FindLastIndex(cells, cell => cell != "") + 1;
        return count >= RequiredColumns && count <= Names.Length
            ? [.. Names.Select((_, i) => i < count ? new Column(i, 1) : null)]
            : throw table.Problem(line, $"there are {count} columns and no header; give time, x, y, z, and if wanted yaw, pitch, roll.");
    }

    private sealed record Column(int Index, double Scale);
}
