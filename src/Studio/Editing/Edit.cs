using RenderFarm.Formats;
using RenderFarm.Formats.Documents;
using RenderFarm.Studio.Scenes;
using RenderFarm.Studio.Text;

namespace RenderFarm.Studio.Editing;

/// <param name="Note">What else the change has done, which the user might not expect.</param>
internal sealed record EditedText(string Text, string? Note);

/// <summary>A change to a scene's document, in steps that are each written into the text before the next is made.</summary>
internal sealed record Edit(params Func<Element, Element>[] Steps)
{
    public string? Note { get; init; }

    /// <param name="value">Null removes the key or the item.</param>
    public static Edit Set(KeyPath path, Element? value) => new(root => path.With(root, value));

    /// <exception cref="InputException">The text cannot be changed so.</exception>
    public EditedText ApplyTo(LoadedScene loaded)
    {
        string text = loaded.Text;
        List<string> notes = Note is null ? [] : [Note];
        foreach (Func<Element, Element> step in Steps)
        {
            Element before = DocumentParser.Parse(text, loaded.Name);
            RewrittenText rewritten = TextRewriter.Rewrite(text, loaded.Name, before, step(before));
            text = rewritten.Text;
            if (rewritten.SharedAnchors is not [])
            {
                string anchors = string.Join(" or ", rewritten.SharedAnchors.Select(anchor => $"`*{anchor}`"));
                notes.Add($"Whatever takes this value from {anchors} has changed with it.");
            }
        }

        return new EditedText(text, notes is [] ? null : string.Join(' ', notes.Distinct()));
    }
}
