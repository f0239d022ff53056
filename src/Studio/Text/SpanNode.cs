namespace RenderFarm.Studio.Text;

internal enum NodeKind
{
    Scalar,
    Alias,
    List,
    Map,
}

/// <summary>Where a value stands in the text: from after its anchor and its tag, to its last character.</summary>
internal sealed record SpanNode(NodeKind Kind, int Start, int End)
{
    public string? Anchor { get; init; }

    /// <summary>Whether it is a list or a map that is laid out by indentation, with no brackets.</summary>
    public bool IsBlock { get; init; }

    public IReadOnlyList<SpanMember> Members { get; init; } = [];
}

/// <summary>An entry of a map, or an item of a list.</summary>
/// <param name="Start">Of its key or its dash, or else of its value with any anchor.</param>
/// <param name="AfterIndicator">Just past its colon or its dash.</param>
internal sealed record SpanMember(string? Key, int Start, int AfterIndicator, SpanNode Value)
{
    public int End => Value.End;
}
