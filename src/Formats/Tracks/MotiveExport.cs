using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>Lays out the CSV of OptiTrack's Motive: a line of settings, some lines that say whose each column is, and the frames.</summary>
internal static class MotiveExport
{
    private const int MaxHeaderLines = 12;

    public static bool Matches(string[] lines) => lines[0].TrimStart('"').StartsWith("Format Version", StringComparison.Ordinal);

    public static TrackTable Read(string[] lines, string name, TrackSettings settings)
    {
        string[][] top = [.. lines.Take(MaxHeaderLines).Select(NumberTable.CellsOf)];
        int header = Array.FindIndex(top, cells => cells is ["Frame", _, _, ..]);
        string[][] owners = [.. top.Take(header).Skip(1).Where(cells => cells is not [])];
        if (owners is not [var types, var names, .., var kinds])
        {
            throw new InputException($"{name}: the lines that name Motive's columns are missing; export it with its header information.");
        }

        string? Setting(string key) => top[0].SkipWhile(cell => cell != key).ElementAtOrDefault(1);
        if (Setting("Coordinate Space") == "Local" && types.Contains("Bone"))
        {
            throw new InputException($"{name}:1: its bones are placed relative to their parents; export it in global coordinates.");
        }

        var table = NumberTable.Within(lines, header, (header + 1)..lines.Length, name);
        var bodies = new List<TrackedBody>();
        for (int index = 2; index < Math.Min(kinds.Length, table.Header.Count); index++)
        {
            if (QuantityOf(kinds[index], table.Header[index]) is not { } quantity)
            {
                continue;
            }

            // One name can come twice in a row, as when a marker is listed both as seen and as modelled.
            string owner = names.ElementAtOrDefault(index) ?? "";
            if (bodies is not [.., var last] || last.Columns.ContainsKey(quantity) || (owner != "" && owner != last.Name))
            {
                bodies.Add(new TrackedBody(owner, IsRigid: types.ElementAtOrDefault(index) is "Rigid Body" or "Bone", table, []));
            }

            string unit = quantity <= Quantity.Z ? Setting("Length Units") ?? "" : "deg";
            bodies[^1].Columns[quantity] = TrackHeadings.ColumnOf(table, index, quantity, unit);
        }

        // Motive names the order of turns about the body's own axes, which is the reverse of that about the fixed ones.
        string order = string.Concat((Setting("Rotation Type") ?? "").ToLowerInvariant().Reverse());
        TrackTable track = TrackedBody.Choose(bodies, settings.Body, name).ToTable(Quantity.Time, new Column(1, 1), name);
        return track with { Axes = TrackAxes.YUp, Rotation = Rotations.Kinds.Contains(order) ? order : "zyx" };
    }

    private static Quantity? QuantityOf(string kind, string axis) => (kind, axis) switch
    {
        ("Position", "X" or "Y" or "Z") => Quantity.X + (axis[0] - 'X'),
        ("Rotation", "X" or "Y" or "Z") => Quantity.RotX + (axis[0] - 'X'),
        ("Rotation", "W") => Quantity.Qw,
        _ => null,
    };
}
