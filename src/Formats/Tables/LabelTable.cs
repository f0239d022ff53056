using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Formats.Tables;

/// <summary>A scene's labels as lines of CSV.</summary>
public static class LabelTable
{
    /// <summary>Rows a second, unless a user says otherwise. DCASE has no other.</summary>
    public const double UsualRate = 10;

    /// <summary>A header, and a row for each source at each tick. A diffuse source has no place, so those cells are empty.</summary>
    public static IEnumerable<string> Csv(Scene scene, double rate)
    {
        bool hasClasses = scene.Sources.Any(source => source.Class is not null);
        string Row(Label label) =>
            FormattableString.Invariant($"{label.Time:0.######},{CsvText.Cell(label.Source)},{(label.Active ? 1 : 0)},")
            + (label.IsDiffuse ? ",," : Place(label))
            + (label.Visible ? ",1" : ",0")
            + (hasClasses ? $",{CsvText.Cell(label.Class ?? "")}" : "");
        static string Place(Label label) =>
            FormattableString.Invariant($"{label.Azimuth:0.###;-0.###;0},{label.Elevation:0.###;-0.###;0},{label.Distance:0.####}");

        return Labels.Of(scene, rate).Select(Row)
            .Prepend($"time,source,active,azimuth,elevation,distance,visible{(hasClasses ? ",class" : "")}");
    }

    /// <summary>
    /// The rows `frame,class,source,azimuth,elevation,distance` of the DCASE challenge, for the sources that have a class and a place. A
    /// source's number is its index in the scene, and its place is that in the middle of the frame.
    /// </summary>
    /// <param name="classes">A class's number is its index here.</param>
    public static IEnumerable<string> Dcase(Scene scene, IReadOnlyList<string> classes)
    {
        Dictionary<string, int> numbers = classes.Index().ToDictionary(named => named.Item, named => named.Index);
        (int Index, Source Item)[] events =
            [.. scene.Sources.Index().Where(source => source.Item is { Class: not null, IsDiffuse: false })];
        var table = new PathTable(scene);
        static long Whole(double value) => (long)Math.Round(value);
        foreach ((int row, Label label) in Labels.Of(scene with { Sources = [.. events.Select(source => source.Item)] }, UsualRate).Index())
        {
            if (label.Active)
            {
                (int number, Source source) = events[row % events.Length];
                HeardPath path = table.Leading(source, Math.Min(label.Time + (0.5 / UsualRate), scene.Duration)).Path;
                long[] place = [Whole(path.Direction.Azimuth), Whole(path.Direction.Elevation), Whole(100 * path.Distance)];
                yield return FormattableString.Invariant(
                    $"{row / events.Length},{numbers[source.Class!]},{number},{place[0]},{place[1]},{place[2]}");
            }
        }
    }
}
