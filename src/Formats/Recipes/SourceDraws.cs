using System.Globalization;
using RenderFarm.Acoustics.Signals;
using RenderFarm.Formats.Documents;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Formats.Recipes;

/// <summary>Draws a scene's list of sources: their repeats, and what a recipe supplies for each.</summary>
internal sealed class SourceDraws(Draws draws, Chance chance, ISceneFiles files, Recipe recipe)
{
    private const int MaxTriesAtOverlap = 1000;
    private const long Seeds = 1_000_000_000_000_000;

    /// <summary>For the name of each source that is repeated, the names of its repeats.</summary>
    public Dictionary<string, string[]> Repeats { get; } = [];

    public Element Expand(Field list)
    {
        if (list.Element is not ListElement)
        {
            return draws.Expand(list).Element;
        }

        List<Element> sources = [];
        List<int> statedIndices = [];
        foreach ((int i, Field item) in list.Items("").Index())
        {
            int before = sources.Count;
            AddAll(item, sources, list.Path);
            statedIndices.AddRange(Enumerable.Repeat(i, sources.Count - before));
        }

        return new ListElement(list.Line, sources) { StatedIndices = statedIndices };
    }

    private static Field? Key(Field map, string key) => map.Element is MapElement entries && entries[key] is not null
        ? map.Entries("").First(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value
        : null;

    private static double? Number(Element? element) =>
        double.TryParse((element as ScalarElement)?.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    /// <summary>The most that sound at once while the last one does. That is at its start, or at the start of another.</summary>
    private static int MostAtOnce(List<(double Start, double End)> times) => times
        .Where(time => time.Start >= times[^1].Start && time.Start < times[^1].End).Append(times[^1])
        .Max(time => times.Count(other => other.Start <= time.Start && time.Start < other.End));

    private void AddAll(Field item, List<Element> sources, string listPath)
    {
        Field? overlap = Key(item, "overlap");
        if (Key(item, "repeat") is not { } repeat)
        {
            sources.Add(overlap is null
                ? One(item, $"{listPath}[{sources.Count}]").Element
                : throw overlap.Mistake("this limits the repeats of a source; add `repeat`, or remove it."));
            return;
        }

        int count = (int)draws.Expand(repeat).Whole(0, SceneLimits.Sources);
        long most = overlap is null ? count : draws.Expand(overlap).Whole(1, SceneLimits.Sources);
        string name = Key(item, "name") is { } stated ? draws.Expand(stated).Text("a name") : "source";
        Repeats[name] = [.. Enumerable.Range(1, count).Select(number => $"{name}{number}")];
        MapElement template = ((MapElement)item.Element).With("repeat", null).With("overlap", null);
        List<(double Start, double End)> times = [];
        foreach (string own in Repeats[name])
        {
            Field copy = item with { Element = template.With("name", new ScalarElement(item.Line, own)) };
            string key = $"{listPath}[{sources.Count}]";
            sources.Add((most >= count ? One(copy, key) : Fitted(copy, key, times, most, overlap!)).Element);
        }
    }

    /// <summary>Only this source is drawn again, so that the number of repeats keeps its distribution.</summary>
    private Field Fitted(Field source, string key, List<(double Start, double End)> times, long most, Field overlap)
    {
        int valuesBefore = draws.Values.Count;
        for (int tries = 0; tries < MaxTriesAtOverlap; tries++)
        {
            Field drawn = One(source, key);
            double start = Number(Key(drawn, "start")?.Element) ?? 0;
            times.Add((start, start + Seconds(drawn)));
            if (MostAtOnce(times) <= most)
            {
                return drawn;
            }

            times.RemoveAt(times.Count - 1);
            draws.Values.RemoveRange(valuesBefore, draws.Values.Count - valuesBefore);
        }

        throw overlap.Reject($"no time was found for repeat {times.Count + 1}; spread `start` wider, or allow more at once.");
    }

    private double Seconds(Field source)
    {
        if (Key(source, "loop")?.Flag() == true)
        {
            return double.PositiveInfinity;
        }

        if (Key(source, "trim")?.Element is ListElement { Items: [var from, var to] })
        {
            return (Number(to) - Number(from)) ?? 0;
        }

        return Key(source, "audio") is { } audio
            ? audio.File(name => draws.Picked.GetValueOrDefault(name)?.Seconds ?? SecondsOfRecording(name))
            : Number((Key(source, "signal")?.Element as MapElement)?["duration"]) ?? double.PositiveInfinity;
    }

    private double SecondsOfRecording(string name)
    {
        Signal sound = files.OpenRecording(name, null);
        return (double)sound.Length / sound.SampleRate;
    }

    /// <param name="key">Where the source will be in the clip's scene.</param>
    private Field One(Field item, string key)
    {
        int valuesBefore = draws.Values.Count;
        Field source = WithClass(WithSeed(draws.Expand(item)));
        for (int i = valuesBefore; i < draws.Values.Count; i++)
        {
            draws.Values[i] = draws.Values[i] with { Key = key + draws.Values[i].RecipeKey[item.Path.Length..] };
        }

        return source;
    }

    private Field WithSeed(Field source)
    {
        if (Key(source, "signal")?.OrShortFor("type") is not { Element: MapElement keys } signal || keys["seed"] is not null
            || Key(signal, "type") is not { } type || !(type.Is("noise") || type.Is("pink")))
        {
            return source;
        }

        MapElement seeded = keys.With("seed", new ScalarElement(signal.Line, chance.Below(Seeds).ToString(CultureInfo.InvariantCulture)));
        return source with { Element = ((MapElement)source.Element).With("signal", seeded) };
    }

    private Field WithClass(Field source)
    {
        if (Key(source, "class") is not { Scalar: { } name } field)
        {
            return source;
        }

        if (field.Is("folder"))
        {
            name = Key(source, "audio")?.Scalar?.Split('/', '\\') is [.., not ("" or "." or "..") and var folder, _]
                ? folder
                : throw field.Mistake("this takes the name of the folder of the source's `audio`, and there is none; name the class.");
        }

        return recipe.Labels == LabelFormat.Dcase && !recipe.Classes.Contains(name)
            ? throw field.Mistake($"`{name}` is not among the recipe's `classes`, so it has no number; add it there.")
            : source with { Element = ((MapElement)source.Element).With("class", new ScalarElement(field.Line, name)) };
    }
}
