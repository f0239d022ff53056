using System.Text;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Studio.Text;

/// <summary>Gathers replacements, insertions and removals in a document's text, each in the layout of what stands round it.</summary>
internal sealed class Splices(SpanDocument document)
{
    private readonly List<(int Start, int End, string Text)> _splices = [];
    private readonly ValueWriter _writer = new(document.IsJson);

    public string Apply()
    {
        var text = new StringBuilder();
        int copied = 0;
        foreach ((int start, int end, string replacement) in _splices.OrderBy(splice => splice.Start))
        {
            text.Append(document.Text, copied, Math.Max(start - copied, 0)).Append(replacement);
            copied = Math.Max(copied, end);
        }

        return text.Append(document.Text.AsSpan(copied)).ToString();
    }

    /// <summary>Writes a member's value anew. The comments that stood within the old one follow it.</summary>
    public void Replace(SpanMember member, Element value)
    {
        SpanNode old = member.Value;

        // A block list may stand in its key's column, where no other value can.
        int start = old.IsBlock ? member.AfterIndicator : old.Start;
        string space = old.IsBlock || old.Start == old.End ? " " : "";
        string anchor = old is { IsBlock: true, Anchor: { } name } ? $"&{name} " : "";
        string newLine = $"\n{document.IndentOf(member.Start)}  ";
        string[] comments = [.. document.CommentsIn(start, old.End)];
        string kept = comments is [] ? "" : $" {string.Join(newLine, comments)}";
        bool codeFollows = document.NextCode(old.End) < document.LineEnd(old.End);
        _splices.Add((start, old.End, space + anchor + _writer.Value(value) + kept + (kept != "" && codeFollows ? newLine : "")));
    }

    public void AddEntries(SpanNode map, IEnumerable<MapEntry> entries) => Append(map, [.. entries.Select(_writer.Entry)]);

    public void InsertItem(SpanNode list, int index, Element item)
    {
        string text = list.IsBlock ? BlockItem(list, item) : _writer.Value(item);
        if (index == list.Members.Count)
        {
            Append(list, [text]);
            return;
        }

        // Going after the item before it leaves the next one with the comment that stands above it.
        int next = list.Members[index].Start;
        string indent = document.IndentOf(next);
        if (list.IsBlock && index > 0)
        {
            Insert(document.LineEnd(list.Members[index - 1].End), $"\n{indent}{text}");
            return;
        }

        Insert(next, list.IsBlock ? $"{text}\n{indent}" : document.StartsLine(next) ? $"{text},\n{indent}" : $"{text}, ");
    }

    /// <summary>Removes one of several members. The comments within it go with it, and those beside it stay.</summary>
    public void Remove(SpanNode parent, int index)
    {
        SpanMember member = parent.Members[index];
        int end = member.End;
        if (!parent.IsBlock)
        {
            int next = document.NextCode(end);
            int comma = document.Code[next] == ',' ? next : document.NextCode(parent.Members[index - 1].End);
            end += comma == end ? 1 : 0;
            _splices.Add((comma, comma + 1, ""));
        }

        int lineEnd = document.LineEnd(end);
        int afterSpaces = lineEnd - document.Text.AsSpan(end..lineEnd).TrimStart().Length;
        if (document.StartsLine(member.Start) && afterSpaces == lineEnd)
        {
            _splices.Add((Math.Max(document.LineStart(member.Start) - 1, 0), lineEnd, ""));
        }
        else if (index == parent.Members.Count - 1 && !document.StartsLine(member.Start))
        {
            _splices.Add((document.Text.AsSpan(0, member.Start).TrimEnd().Length, end, ""));
        }
        else
        {
            _splices.Add((member.Start, afterSpaces, ""));
        }
    }

    private void Insert(int index, string text) => _splices.Add((index, index, text));

    /// <summary>A map has a line for each key if the list's last item does.</summary>
    private string BlockItem(SpanNode list, Element item) => item is MapElement map && list.Members[^1].Value.IsBlock
        ? "- " + string.Join($"\n{document.IndentOf(list.Members[^1].Start)}  ", map.Entries.Select(_writer.Entry))
        : "- " + _writer.Value(item);

    private void Append(SpanNode parent, string[] members)
    {
        if (parent.Members is not [.., var last])
        {
            Insert(parent.Start + 1, string.Join(", ", members));
            return;
        }

        string newLine = $"\n{document.IndentOf(last.Start)}";
        if (parent.IsBlock)
        {
            Insert(document.LineEnd(last.End), newLine + string.Join(newLine, members));
            return;
        }

        int bracket = parent.End - 1;
        bool hasLineEach = document.StartsLine(last.Start);
        if (!hasLineEach || !document.StartsLine(bracket))
        {
            string separator = hasLineEach ? $",{newLine}" : ", ";
            Insert(last.End, separator + string.Join(separator, members));
            return;
        }

        // The new lines go below any comment on the last member.
        bool hasTrailingComma = document.Code[document.NextCode(last.End)] == ',';
        Insert(last.End, hasTrailingComma ? "" : ",");
        string lines = newLine + string.Join($",{newLine}", members) + (hasTrailingComma ? "," : "");
        Insert(document.Text.AsSpan(0, bracket).TrimEnd().Length, lines);
    }
}
