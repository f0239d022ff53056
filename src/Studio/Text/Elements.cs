using System.Globalization;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Studio.Text;

/// <summary>Makes, reads and compares the values of a document that the scene's reader has accepted.</summary>
internal static class Elements
{
    public static ScalarElement Word(string text) => new(0, text);

    public static ScalarElement Number(double value, int decimals = 3)
    {
        // Adding 0 turns a negative zero into a plain one.
        double rounded = Math.Round(value, decimals) + 0;
        return Word(rounded.ToString("0.######", CultureInfo.InvariantCulture));
    }

    public static ListElement Point(Vec3 point) => List([Number(point.X), Number(point.Y), Number(point.Z)]);

    public static ListElement List(IReadOnlyList<Element> items) => new(0, items);

    public static MapElement Map(params IEnumerable<(string Key, Element Value)> entries) =>
        new(0, [.. entries.Select(entry => new MapEntry(0, entry.Key, entry.Value))]);

    public static string? AsText(this Element? element) => (element as ScalarElement)?.Text;

    /// <summary>An absent number is 0, as every optional angle is.</summary>
    public static double AsNumber(this Element? element) => element is null ? 0 : FieldOf(element).Number(-1e9, 1e9, "");

    public static Vec3 AsPoint(this Element element) => FieldOf(element).Point();

    /// <summary>Whether two values say the same, wherever they stand and in whatever order their keys are.</summary>
    public static bool AreEqual(Element? first, Element? second) => (first, second) switch
    {
        _ when ReferenceEquals(first, second) => true,
        (ListElement a, ListElement b) =>
            a.Items.Count == b.Items.Count && a.Items.Zip(b.Items).All(pair => AreEqual(pair.First, pair.Second)),
        (MapElement a, MapElement b) =>
            a.Entries.Concat(b.Entries).DistinctBy(entry => entry.Key).All(entry => AreEqual(a[entry.Key], b[entry.Key])),
        (null or ScalarElement, null or ScalarElement) => first.AsText() == second.AsText(),
        _ => false,
    };

    private static Field FieldOf(Element element) => new(element, element.Line, "", new Problems(""));
}
