using RenderFarm.Formats.Documents;

namespace RenderFarm.Formats.Recipes;

/// <summary>Replaces the draws in a part of a recipe by values, for one try at one clip.</summary>
internal sealed class Draws(Chance chance, Corpus corpus)
{
    private const double MaxNumber = 1e15;

    /// <summary>In the order in which they were drawn. Their keys are those of the recipe until a caller changes them.</summary>
    public List<DrawnValue> Values { get; } = [];

    /// <summary>The files that were picked, by name.</summary>
    public Dictionary<string, CorpusFile> Picked { get; } = [];

    /// <summary>Draws places, once the room is known.</summary>
    public PlaceDraws? Places { get; set; }

    /// <summary>The kind of draw that an element is, or null if it is an ordinary value.</summary>
    public static string? KindOf(Element element) => element is MapElement { Entries: [var only] }
        ? (only.Key.ToLowerInvariant(), only.Value) switch
        {
            (("uniform" or "integer" or "normal" or "choice") and var kind, ListElement) => kind,
            ("pick", ScalarElement) => "pick",
            (("anywhere" or "wander") and var kind, MapElement or ScalarElement { Text: null or "" }) => kind,
            _ => null,
        }
        : null;

    /// <summary>The same value with no draw left in it.</summary>
    public Field Expand(Field field) => field with { Element = Expanded(field) };

    public void Record(Field field, Element value) => Values.Add(new DrawnValue(field.Path, field.Path, ElementJson.Of(value)));

    private Element Expanded(Field field)
    {
        if (KindOf(field.Element) is { } kind)
        {
            return Drawn(field, kind, field.Entries("").Single().Value);
        }

        return field.Element switch
        {
            ListElement list => new ListElement(list.Line, Array.ConvertAll(field.Items(""), Expanded)),
            MapElement map => new MapElement(
                map.Line, [.. map.Entries.Zip(field.Entries(""), (entry, named) => entry with { Value = Expanded(named.Value) })]),
            _ => field.Element,
        };
    }

    private Element Drawn(Field field, string kind, Field arguments)
    {
        if (kind is "anywhere" or "wander" && Places is null)
        {
            throw field.Mistake($"`{kind}` is a place in the room; use it for a listener or a source, in a scene that has a `room`.");
        }

        if (kind == "wander")
        {
            return Places!.Wander(Expand(arguments));
        }

        Element value = kind switch
        {
            "choice" => Chosen(arguments),
            "pick" => Pick(arguments),
            "anywhere" => Places!.Anywhere(Expand(arguments)),
            _ => Number(kind, Expand(arguments)),
        };
        Record(field, value);
        return value;
    }

    private Element Chosen(Field list) => list.Items("") is [_, ..] options
        ? Expanded(options[chance.Below(options.Length)])
        : throw list.Mistake("there is nothing to choose from; list at least one value.");

    private ScalarElement Pick(Field pattern)
    {
        CorpusFile[] files = corpus.FilesOf(pattern.Scalar!);
        CorpusFile file = files[chance.Below(files.Length)];
        Picked[file.Path] = file;
        return new ScalarElement(pattern.Line, file.Path) { IsDrawn = true };
    }

    private ScalarElement Number(string kind, Field list)
    {
        string form = kind == "normal" ? "[mean, deviation]" : "[low, high]";
        if (list.Items(form) is not [var first, var second])
        {
            throw list.Mistake($"{list.Shown} is not two numbers; write it as {form}.");
        }

        if (kind == "normal")
        {
            double deviation = second.Number(0, MaxNumber, "");
            return Chance.Written(list.Line, chance.Normal(first.Number(-MaxNumber, MaxNumber, ""), deviation), deviation);
        }

        double End(Field end) => kind == "integer" ? end.Whole(-(long)MaxNumber, (long)MaxNumber) : end.Number(-MaxNumber, MaxNumber, "");
        (double low, double high) = (End(first), End(second));
        return high < low ? throw list.Mistake($"{low} is over {high}; write it as {form}.")
            : kind == "integer" ? Chance.Written(list.Line, low + chance.Below((long)(high - low) + 1), scale: 1)
            : Chance.Written(list.Line, chance.Uniform(low, high), high - low);
    }
}
