using RenderFarm.Formats;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Studio.Text;

/// <param name="SharedAnchors">The anchors through which the change has reached other values too.</param>
internal sealed record RewrittenText(string Text, IReadOnlyList<string> SharedAnchors);

/// <summary>Brings a document's text in line with a changed tree, and touches only the values that differ.</summary>
internal sealed class TextRewriter
{
    private readonly Splices _splices;
    private readonly List<string> _anchors = [];

    private TextRewriter(SpanDocument document) => _splices = new Splices(document);

    /// <param name="before">The text, parsed.</param>
    /// <param name="after">Made from <paramref name="before"/>. In any one list or map, it only adds or removes one member.</param>
    /// <exception cref="InputException">The result would not read back as <paramref name="after"/>.</exception>
    public static RewrittenText Rewrite(string text, string name, Element before, Element after)
    {
        var document = new SpanDocument(text);
        var rewriter = new TextRewriter(document);
        rewriter.Rewrite(new SpanMember(null, document.Root.Start, document.Root.Start, document.Root), before, after);
        string rewritten = rewriter._splices.Apply();

        Element written = ReadBack(rewritten, name);
        if (Elements.AreEqual(written, after))
        {
            return new RewrittenText(rewritten, []);
        }

        return rewriter._anchors is not [] && HasChanges(written, before, after)
            ? new RewrittenText(rewritten, rewriter._anchors)
            : throw new InputException($"{name}: this change does not fit the way that the text is written there; make it in the text.");
    }

    private static Element ReadBack(string text, string name)
    {
        try
        {
            return DocumentParser.Parse(text, name);
        }
        catch (InputException error)
        {
            throw new InputException($"This change would break the text, so make it there by hand. {error.Message}", error);
        }
    }

    /// <summary>Whether all that was to change has, whatever has become of the rest.</summary>
    private static bool HasChanges(Element? written, Element? before, Element? after) => (written, before, after) switch
    {
        _ when ReferenceEquals(before, after) => true,
        (MapElement w, MapElement b, MapElement a) =>
            b.Entries.Concat(a.Entries).All(entry => HasChanges(w[entry.Key], b[entry.Key], a[entry.Key])),
        (ListElement w, ListElement b, ListElement a) when w.Items.Count == a.Items.Count && b.Items.Count == a.Items.Count =>
            a.Items.Index().All(item => HasChanges(w.Items[item.Index], b.Items[item.Index], item.Item)),
        _ => Elements.AreEqual(written, after),
    };

    private void Rewrite(SpanMember member, Element before, Element after)
    {
        if (Elements.AreEqual(before, after))
        {
            return;
        }

        SpanNode node = member.Value;
        if (node.Anchor is { } anchor)
        {
            _anchors.Add(anchor);
        }

        switch (node.Kind, before, after)
        {
            case (NodeKind.Map, MapElement old, MapElement { Entries: not [] } changed):
                RewriteMap(node, old, changed);
                break;
            case (NodeKind.List, ListElement old, ListElement { Items: not [] } changed):
                RewriteList(node, old.Items, changed.Items);
                break;
            default:
                // An alias becomes a copy, so that what it pointed to stays as it is.
                _splices.Replace(member, after);
                break;
        }
    }

    private void RewriteMap(SpanNode node, MapElement before, MapElement after)
    {
        List<MapEntry> added = [];
        foreach (string key in after.Entries.Concat(before.Entries).Select(entry => entry.Key).Distinct(StringComparer.OrdinalIgnoreCase))
        {
            Element? old = before.Entries.FirstOrDefault(entry => entry.Is(key))?.Value;
            Element? changed = after.Entries.FirstOrDefault(entry => entry.Is(key))?.Value;
            int index = node.Members.ToList().FindIndex(member => key.Equals(member.Key, StringComparison.OrdinalIgnoreCase));
            if (index >= 0 && changed is null)
            {
                _splices.Remove(node, index);
            }
            else if (index >= 0)
            {
                Rewrite(node.Members[index], old!, changed!);
            }
            else if (!Elements.AreEqual(old, changed))
            {
                // A key of the map's own overrides one that `<<` has copied in, and null takes it away.
                added.Add(new MapEntry(0, key, changed ?? new ScalarElement(0, null)));
            }
        }

        if (added is not [])
        {
            _splices.AddEntries(node, added);
        }
    }

    private void RewriteList(SpanNode node, IReadOnlyList<Element> before, IReadOnlyList<Element> after)
    {
        int unchanged = before.Zip(after).TakeWhile(pair => ReferenceEquals(pair.First, pair.Second)).Count();
        if (after.Count > before.Count)
        {
            _splices.InsertItem(node, unchanged, after[unchanged]);
        }
        else if (after.Count < before.Count)
        {
            _splices.Remove(node, unchanged);
        }
        else
        {
            for (int index = unchanged; index < after.Count; index++)
            {
                Rewrite(node.Members[index], before[index], after[index]);
            }
        }
    }
}
