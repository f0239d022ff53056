namespace RenderFarm.Formats.Documents;

/// <summary>A part of a YAML or JSON document, with the line on which it starts.</summary>
/// <param name="Size">How many elements it stands for, each alias counted as what it repeats.</param>
internal abstract record Element(int Line, long Size);

/// <param name="Text">Null for `~` or `null`, which say that there is no value.</param>
internal sealed record ScalarElement(int Line, string? Text) : Element(Line, 1)
{
    /// <summary>Whether chance gave this value, and not the user.</summary>
    public bool IsDrawn { get; init; }
}

internal sealed record ListElement(int Line, IReadOnlyList<Element> Items) : Element(Line, 1 + Items.Sum(item => item.Size))
{
    /// <summary>Where items were repeated, the index that each has in what the user wrote.</summary>
    public IReadOnlyList<int>? StatedIndices { get; init; }
}

internal sealed record MapElement(int Line, IReadOnlyList<MapEntry> Entries) : Element(Line, 1 + Entries.Sum(entry => entry.Value.Size))
{
    /// <summary>The value of a key in any letter case; null if it is absent or its value is null.</summary>
    public Element? this[string key] =>
        Entries.FirstOrDefault(entry => entry.Is(key))?.Value is { } value and not ScalarElement { Text: null } ? value : null;

    /// <summary>With a key set to a value, or without the key if that is null.</summary>
    public MapElement With(string key, Element? value) => new(
        Line,
        value is null ? [.. Entries.Where(entry => !entry.Is(key))]
        : Entries.Any(entry => entry.Is(key)) ? [.. Entries.Select(entry => entry.Is(key) ? entry with { Value = value } : entry)]
        : [.. Entries, new MapEntry(Line, key, value)]);
}

internal sealed record MapEntry(int Line, string Key, Element Value)
{
    public bool Is(string key) => Key.Equals(key, StringComparison.OrdinalIgnoreCase);
}
