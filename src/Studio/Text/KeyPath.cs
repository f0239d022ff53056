using RenderFarm.Formats.Documents;

namespace RenderFarm.Studio.Text;

/// <summary>The way from a document's root to a value, by keys in any letter case and by indices.</summary>
internal sealed class KeyPath
{
    private readonly object[] _steps;

    private KeyPath(object[] steps) => _steps = steps;

    public static KeyPath Root { get; } = new([]);

    public KeyPath this[string key] => new([.. _steps, key]);

    public KeyPath this[int index] => new([.. _steps, index]);

    /// <summary>Null if the value is absent or null.</summary>
    public Element? Find(Element root) => _steps.Aggregate((Element?)root, Child);

    /// <summary>The document with a value here, and with the maps that lead to it. Null removes the value.</summary>
    /// <remarks>All that is unchanged keeps its identity, which is how <see cref="TextRewriter"/> knows to leave it alone.</remarks>
    public Element With(Element root, Element? value) => With(root, 0, value)!;

    /// <summary>As messages name it, such as <c>sources[2].gain</c>.</summary>
    public override string ToString() => string.Concat(_steps.Select(step => step is int ? $"[{step}]" : $".{step}")).TrimStart('.');

    private static Element? Child(Element? parent, object step) => (parent, step) switch
    {
        (MapElement map, string key) => map[key],
        (ListElement list, int index) => list.Items.ElementAtOrDefault(index),
        _ => null,
    };

    private Element? With(Element? parent, int depth, Element? value)
    {
        if (depth == _steps.Length)
        {
            return value;
        }

        Element? child = With(Child(parent, _steps[depth]), depth + 1, value);
        if (_steps[depth] is string key)
        {
            return (parent as MapElement ?? Elements.Map()).With(key, child);
        }

        int index = (int)_steps[depth];
        IReadOnlyList<Element> items = ((ListElement)parent!).Items;
        Element[] replacement = child is null ? [] : [child];
        return Elements.List([.. items.Take(index), .. replacement, .. items.Skip(index + 1)]);
    }
}
