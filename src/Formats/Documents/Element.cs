namespace RenderFarm.Formats.Documents;

/// <summary>A part of a YAML or JSON document, with the line on which it starts.</summary>
/// <param name="Size">How many elements it stands for, each alias counted as what it repeats.</param>
internal abstract record Element(int Line, long Size);

/// <param name="Text">Null for `~` or `null`, which say that there is no value.</param>
internal sealed record ScalarElement(int Line, string? Text) : Element(Line, 1);

internal sealed record ListElement(int Line, IReadOnlyList<Element> Items) : Element(Line, 1 + Items.Sum(item => item.Size));

internal sealed record MapElement(int Line, IReadOnlyList<MapEntry> Entries) : Element(Line, 1 + Entries.Sum(entry => entry.Value.Size));

internal sealed record MapEntry(int Line, string Key, Element Value);
