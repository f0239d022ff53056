using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>Lays out a table with one line of headings, or none.</summary>
internal static class PlainTrack
{
    private const string Naming = "time, x, y, z, and if wanted yaw, pitch, roll or qw, qx, qy, qz";

    private static readonly Quantity[] Position = [Quantity.X, Quantity.Y, Quantity.Z];
    private static readonly Quantity[] Angles = [Quantity.Yaw, Quantity.Pitch, Quantity.Roll];
    private static readonly Quantity[] Quaternion = [Quantity.Qx, Quantity.Qy, Quantity.Qz, Quantity.Qw];
    private static readonly Quantity[] AboutAxes = [Quantity.RotX, Quantity.RotY, Quantity.RotZ];

    public static TrackTable Read(NumberTable table, string name)
    {
        Dictionary<Quantity, Column> columns = TrackHeadings.Read(table);
        int headings = table.Header.Count(heading => heading != "");
        bool isTitle = !table.Header.Any(TrackHeadings.IsOwn) && columns.Count < 2 && (headings < 4 || headings != WidthOf(table.Rows[0]));
        return isTitle ? InOrder(table, name) : Named(table, columns, name);
    }

    private static int WidthOf((int Line, string[] Cells) row) => Array.FindLastIndex(row.Cells, cell => cell != "") + 1;

    private static TrackTable Named(NumberTable table, Dictionary<Quantity, Column> found, string name)
    {
        Quantity[] turn = Angles.Any(found.ContainsKey) ? Angles : Quaternion.All(found.ContainsKey) ? Quaternion : AboutAxes;
        Quantity clock = found.ContainsKey(Quantity.Frame) && !found.ContainsKey(Quantity.Time) ? Quantity.Frame : Quantity.Time;
        bool turnsInPlace = turn.Any(found.ContainsKey) && !Position.Any(found.ContainsKey);
        Quantity[] required = turnsInPlace ? [clock] : [clock, .. Position];
        if (required.Except(found.Keys).ToArray() is [var missing, ..])
        {
            throw table.Problem(table.HeaderLine, $"no column is called {TrackHeadings.NameOf(missing)}; name them {Naming}.");
        }

        table.RequireNoMoreColumnsThan(table.Header.Count);
        var columns = found.Where(pair => required.Contains(pair.Key) || turn.Contains(pair.Key)).ToDictionary();
        string[] unused = [.. table.Header.Index()
            .Where(heading => columns.Values.All(column => column.Index != heading.Index))
            .Where(heading => table.Rows.Any(row => row.Cells.ElementAtOrDefault(heading.Index) is { Length: > 0 }))
            .Select(heading => heading.Item == "" ? $"column {heading.Index + 1}" : $"`{heading.Item}`")];
        bool isForeign = !turnsInPlace && !TrackHeadings.IsOwn(table.Header[columns[Quantity.X].Index]);
        return new TrackTable(table, columns)
        {
            Doubt = isForeign ? AxesDoubt.All : AxesDoubt.None,
            Warnings = unused is [] ? [] :
                [$"{name}:{table.HeaderLine}: these are not used: {TrackReader.Listed(unused)}. The columns that count are {Naming}."],
        };
    }

    private static TrackTable InOrder(NumberTable table, string name)
    {
        int line = table.Rows[0].Line;
        int count = WidthOf(table.Rows[0]);
        Quantity[] order = count switch
        {
            >= 4 and <= 7 => [Quantity.Time, .. Position, .. Angles[..(count - 4)]],
            8 when EndsInQuaternion(table) => [Quantity.Time, .. Position, .. Quaternion],
            _ => throw table.Problem(line, $"there are {count} columns and no header; add a line that names them {Naming}."),
        };
        if (count is >= 5 and <= 7 && IsDcaseMetadata(table))
        {
            throw table.Problem(line, "this looks like DCASE metadata (frame, class, source, azimuth, elevation), which is no track; "
                + $"turn one event's directions into positions, or if it is a track, add a header that names {Naming}.");
        }

        int wider = table.Rows.FirstOrDefault(row => WidthOf(row) > count).Line;
        return new TrackTable(table, order.Index().ToDictionary(column => column.Item, column => new Column(column.Index)))
        {
            Doubt = count == 8 ? AxesDoubt.All : AxesDoubt.None,
            Warnings = wider == 0 ? [] :
                [$"{name}:{wider}: this row has more than the first row's {count} values, and the rest are not used; add a header."],
        };
    }

    /// <summary>TUM's files have time, x, y, z, qx, qy, qz, qw.</summary>
    private static bool EndsInQuaternion(NumberTable table) =>
        Math.Abs(Enumerable.Range(4, 4).Sum(column => Math.Pow(table.Number(0, column, "the quaternion"), 2)) - 1) < 0.02;

    /// <summary>
    /// Whole numbers only, frame by frame, where x and y would be a class and a source that stay or alternate, and z an azimuth.
    /// </summary>
    private static bool IsDcaseMetadata(NumberTable table)
    {
        int?[][] rows = [.. table.Rows.Take(1000).Select(row =>
            Array.ConvertAll(row.Cells[..WidthOf(row)], cell => int.TryParse(cell, out int whole) ? whole : (int?)null))];
        return rows.Length >= 4
            && rows.All(row => row is [>= 0, >= 0 and < 100, >= 0 and < 100, >= -180 and <= 360, >= -90 and <= 90, ..])
            && 2 * rows.Zip(rows.Skip(1)).Count(pair => pair.Second[0] - pair.First[0] is 0 or 1) >= rows.Length
            && 2 * rows.DistinctBy(row => (row[1], row[2])).Count() <= rows.Length
            && rows.Any(row => row[3] is < 0 or > 10);
    }
}
