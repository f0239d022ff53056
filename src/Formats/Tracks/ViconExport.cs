using System.Globalization;
using RenderFarm.Formats.Tables;

namespace RenderFarm.Formats.Tracks;

/// <summary>
/// Lays out the CSV of Vicon's Nexus and Tracker. Each section has a title, a frame rate, names, headings and units, and then frames.
/// </summary>
internal static class ViconExport
{
    private const int HeaderLines = 5;

    private static readonly string[] Titles = ["Trajectories", "Segments", "Objects"];

    public static bool Matches(string[] lines) => Sections(lines).Any();

    public static TrackTable Read(string[] lines, string name, TrackSettings settings)
    {
        List<TrackedBody> bodies = [.. Sections(lines).SelectMany(title => BodiesOf(lines, title, name))];
        TrackTable track = TrackedBody.Choose(bodies, settings.Body, name).ToTable(Quantity.Frame, new Column(0), name);
        return track with { Rotation = Rotations.Helical };
    }

    private static IEnumerable<int> Sections(string[] lines) => Enumerable.Range(0, Math.Max(lines.Length - HeaderLines, 0))
        .Where(title => lines[title + 3].TrimStart('"').StartsWith("Frame", StringComparison.Ordinal))
        .Where(title => NumberTable.CellsOf(lines[title]) is [var first, ..] && Titles.Contains(first));

    private static List<TrackedBody> BodiesOf(string[] lines, int title, string name)
    {
        string stated = NumberTable.CellsOf(lines[title + 1]).FirstOrDefault("");
        if (!double.TryParse(stated, NumberStyles.Float, CultureInfo.InvariantCulture, out double rate) || rate is not (> 0 and < 1e6))
        {
            throw new InputException(PlainText.Line($"{name}:{title + 2}: `{stated}` is not a frame rate; export the trial again."));
        }

        int first = title + HeaderLines;
        int next = Array.FindIndex(lines, first, line => line.TrimStart('"') is [var start, ..] && char.IsLetter(start));
        var table = NumberTable.Within(lines, title + 3, first..(next < 0 ? lines.Length : next), name);
        string[] names = NumberTable.CellsOf(lines[title + 2]);
        string[] units = NumberTable.CellsOf(lines[title + 4]);
        bool isRigid = !lines[title].Contains(Titles[0], StringComparison.Ordinal);
        var bodies = new List<TrackedBody>();
        foreach ((int index, string heading) in table.Header.Index())
        {
            // A name stands over the first of its columns. Tracker starts it with the kind of angle.
            if (names.ElementAtOrDefault(index) is { Length: > 0 } owner)
            {
                string own = owner.Replace("Global Angle ", "", StringComparison.Ordinal);
                bodies.Add(new TrackedBody(own, isRigid, table, []) { Rate = rate });
            }

            if (bodies is [.., var body] && QuantityOf(heading) is { } quantity)
            {
                body.Columns.TryAdd(quantity, TrackHeadings.ColumnOf(table, index, quantity, units.ElementAtOrDefault(index) ?? ""));
            }
        }

        return bodies;
    }

    private static Quantity? QuantityOf(string heading) => heading switch
    {
        "X" or "Y" or "Z" or "TX" or "TY" or "TZ" => Quantity.X + (heading[^1] - 'X'),
        "RX" or "RY" or "RZ" => Quantity.RotX + (heading[^1] - 'X'),
        "RW" => Quantity.Qw,
        _ => null,
    };
}
