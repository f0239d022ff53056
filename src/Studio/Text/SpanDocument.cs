using System.Text.RegularExpressions;
using RenderFarm.Formats.Documents;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace RenderFarm.Studio.Text;

/// <summary>Well-formed YAML or JSON, with the place of each of its values and comments.</summary>
internal sealed partial class SpanDocument
{
    private readonly Queue<ParsingEvent> _events = new();

    /// <param name="text">Its lines end in line feeds.</param>
    public SpanDocument(string text)
    {
        Text = text;
        string yaml = WithoutJsonComments(text);
        var parser = new Parser(new StringReader(yaml));
        while (parser.MoveNext())
        {
            if (parser.Current is NodeEvent or AnchorAlias or SequenceEnd or MappingEnd)
            {
                _events.Enqueue(parser.Current);
            }
        }

        Code = WithoutYamlComments(yaml, _events.OfType<Scalar>());
        Root = ReadNode(0);
        IsJson = Root is { IsBlock: false, Members: [var first, ..] } && text[first.Start] == '"';
    }

    public string Text { get; }

    /// <summary>The text with spaces in place of its comments.</summary>
    public string Code { get; }

    public SpanNode Root { get; }

    public bool IsJson { get; }

    [GeneratedRegex(@"\G([&!]\S*\s*)*")]
    private static partial Regex AnchorAndTag { get; }

    public int LineStart(int index) => Text.AsSpan(0, index).LastIndexOf('\n') + 1;

    public int LineEnd(int index) => Text.IndexOf('\n', index) is >= 0 and var end ? end : Text.Length;

    public bool StartsLine(int index) => Text.AsSpan(LineStart(index)..index).IsWhiteSpace();

    /// <summary>The white space that puts something in the same column as an index.</summary>
    public string IndentOf(int index) => string.Concat(Text[LineStart(index)..index].Select(c => c == '\t' ? c : ' '));

    /// <summary>The first index from this one that is neither white space nor comment, or the text's length.</summary>
    public int NextCode(int index) => Code.Length - Code.AsSpan(index).TrimStart().Length;

    /// <summary>The comments in a range, with those of one line taken together.</summary>
    public IEnumerable<string> CommentsIn(int start, int end)
    {
        for (int index = start; index < end; index++)
        {
            if (Text[index] != Code[index])
            {
                int stop = Math.Min(Math.Min(NextCode(index), LineEnd(index)), end);
                yield return Text[index..stop].TrimEnd();
                index = stop;
            }
        }
    }

    /// <summary>The scene's reader blanks bytes, which would shift all that follows a comment with a letter beyond ASCII.</summary>
    private static string WithoutJsonComments(string text)
    {
        string blanked = JsonComments.Blank(string.Concat(text.Select(c => char.IsAscii(c) ? c : 'x')));
        return string.Concat(text.Select((c, index) => blanked[index] == ' ' ? ' ' : c));
    }

    private static string WithoutYamlComments(string text, IEnumerable<Scalar> scalars)
    {
        char[] code = text.ToCharArray();
        int index = 0;
        foreach ((long start, long end) in scalars.Select(scalar => (scalar.Start.Index, scalar.End.Index)).Append((code.Length, 0)))
        {
            for (bool isComment = false; index < start; index++)
            {
                bool startsComment = text[index] == '#' && (index == 0 || char.IsWhiteSpace(text[index - 1]));
                isComment = text[index] != '\n' && (isComment || startsComment);
                code[index] = isComment ? ' ' : code[index];
            }

            index = Math.Max(index, (int)end);
        }

        return new string(code);
    }

    /// <param name="after">Where the value would start if it were empty.</param>
    private SpanNode ReadNode(int after)
    {
        ParsingEvent next = _events.Dequeue();
        if (next is not NodeEvent node)
        {
            return new SpanNode(NodeKind.Alias, (int)next.Start.Index, (int)next.End.Index);
        }

        if (node is Scalar { Value: "", Style: ScalarStyle.Plain })
        {
            int place = node.Anchor.IsEmpty && node.Tag.IsEmpty ? after : (int)node.End.Index;
            return new SpanNode(NodeKind.Scalar, place, place);
        }

        // In a block map, an anchor before the first key may be that key's, and it is then part of the entry.
        int start = (int)node.Start.Index;
        start += node.Anchor.IsEmpty && node.Tag.IsEmpty ? 0 : AnchorAndTag.Match(Code, start).Length;
        SpanNode read = node switch
        {
            SequenceStart list => ReadMembers(NodeKind.List, start, list.Style == SequenceStyle.Block),
            MappingStart map => ReadMembers(NodeKind.Map, start, map.Style == MappingStyle.Block),
            _ => new SpanNode(NodeKind.Scalar, start, Code.AsSpan(0, (int)node.End.Index).TrimEnd().Length),
        };
        return read with { Anchor = node.Anchor.IsEmpty ? null : node.Anchor.Value };
    }

    private SpanNode ReadMembers(NodeKind kind, int start, bool isBlock)
    {
        List<SpanMember> members = [];
        int end = start;
        while (_events.Peek() is not (SequenceEnd or MappingEnd))
        {
            members.Add(kind == NodeKind.Map ? ReadEntry(end) : ReadItem(end, isBlock));
            end = members[^1].End;
        }

        _events.Dequeue();

        // A lone `key: value` in a bracketed list is a map with no brackets of its own.
        bool hasBrackets = !isBlock && Code[start] is '[' or '{';
        end = hasBrackets ? Code.IndexOfAny([']', '}'], end) + 1 : end;
        return new SpanNode(kind, start, end) { IsBlock = isBlock, Members = members };
    }

    private SpanMember ReadEntry(int after)
    {
        ParsingEvent key = _events.Peek();
        int keyEnd = ReadNode(after).End;
        int colon = NextCode(keyEnd);
        int afterColon = colon < Code.Length && Code[colon] == ':' ? colon + 1 : keyEnd;
        return new SpanMember((key as Scalar)?.Value, (int)key.Start.Index, afterColon, ReadNode(afterColon));
    }

    private SpanMember ReadItem(int after, bool hasDash)
    {
        int start = hasDash ? NextCode(after) : (int)_events.Peek().Start.Index;
        int afterDash = hasDash ? start + 1 : start;
        return new SpanMember(null, start, afterDash, ReadNode(afterDash));
    }
}
