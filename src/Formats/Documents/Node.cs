namespace RenderFarm.Formats.Documents;

/// <summary>A part of a YAML or JSON document, with the line on which it starts.</summary>
/// <param name="Size">How many nodes it stands for, each alias counted as what it repeats.</param>
internal abstract record Node(int Line, long Size);

/// <param name="Text">Null for `~` or `null`, which say that there is no value.</param>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line, 1);

internal sealed record ListNode(int Line, IReadOnlyList<Node> Items) : Node(Line, 1 + Items.Sum(item => item.Size));

internal sealed record MapNode(int Line, IReadOnlyList<MapEntry> Entries) : Node(Line, 1 + Entries.Sum(entry => entry.Value.Size));

internal sealed record MapEntry(int Line, string Key, Node Value);
