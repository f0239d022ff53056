using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace RenderFarm.Formats.Documents;

/// <summary>Builds a tree from YAML, of which JSON is a subset, within bounds on its depth and on what its aliases expand to.</summary>
internal sealed class DocumentParser
{
    private const int DeepestNesting = 32;
    private const long MaxElements = 5_000_000;
    private const string MergeKey = "<<";

    private readonly Parser _parser;
    private readonly string _name;
    private readonly Dictionary<AnchorName, Element> _anchors = [];

    private DocumentParser(string text, string name) => (_parser, _name) = (new Parser(new StringReader(text)), name);

    /// <exception cref="InputException">The text is not one well-formed document.</exception>
    public static Element Parse(string text, string name)
    {
        var parser = new DocumentParser(text.Contains("//") || text.Contains("/*") ? JsonComments.Blank(text) : text, name);
        try
        {
            return parser.Document();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException && PastedText.Cause(text) is var (at, pasted))
        {
            throw parser.Problem(at, pasted);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            // Some of the scanner's errors carry no place; those lie just after the last thing that was understood.
            long line = Math.Max((error as YamlException)?.Start.Line ?? 1, parser._parser.Current?.End.Line ?? 1);
            string[] lines = text.Split('\n');
            int tabbed = Array.FindIndex(lines, (int)Math.Min(line - 1, lines.Length), text => text.TrimStart(' ').StartsWith('\t'));
            bool isTab = tabbed >= 0 && error.Message.Contains("tab", StringComparison.OrdinalIgnoreCase);
            string cause = error is YamlException ? error.Message.TrimEnd('.') : "it ends too soon";
            string remedy = isTab ? "indent with spaces" : "check the indentation, brackets, commas and quotes here and just above";
            throw parser.Problem(isTab ? tabbed + 1 : line, $"this is not valid YAML or JSON ({cause}); {remedy}.");
        }
    }

    private InputException Problem(long line, string message) => new(PlainText.Line($"{_name}:{line}: {message}"));

    private Element Document()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return new ScalarElement(1, "");
        }

        Element root = Value(0);
        _parser.Consume<DocumentEnd>();
        return _parser.Accept<DocumentStart>(out DocumentStart? second)
            ? throw Problem(second.Start.Line, "a second document starts here; keep one scene in each file.")
            : root;
    }

    private Element Value(int depth, bool isKey = false)
    {
        if (_parser.TryConsume<AnchorAlias>(out AnchorAlias? alias))
        {
            return _anchors.GetValueOrDefault(alias.Value)
                ?? throw Problem(alias.Start.Line, $"nothing above is marked `&{alias.Value}`; define the anchor before it is used.");
        }

        NodeEvent start = _parser.Consume<NodeEvent>();
        int line = (int)start.Start.Line;
        Element element = start switch
        {
            _ when depth > DeepestNesting =>
                throw Problem(line, $"this is nested over {DeepestNesting} deep, which no scene is; check the brackets."),
            Scalar { Style: ScalarStyle.Plain, Value: "~" or "null" or "Null" or "NULL" } => new ScalarElement(line, null),
            Scalar { Style: ScalarStyle.Plain } word when PastedText.ProblemIn(word.Value, isKey) is { } problem =>
                throw Problem(line, problem),
            Scalar scalar => new ScalarElement(line, scalar.Value),
            SequenceStart => List(line, depth),
            _ => Map(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = element;
        }

        return element.Size <= MaxElements
            ? element
            : throw Problem(line, $"this expands to over {MaxElements} values; use fewer aliases, or a track file.");
    }

    private ListElement List(int line, int depth)
    {
        var items = new List<Element>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth + 1));
        }

        return new ListElement(line, items);
    }

    private MapElement Map(int line, int depth)
    {
        var entries = new OrderedDictionary<string, MapEntry>(StringComparer.OrdinalIgnoreCase);
        var merged = new List<MapEntry>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Element key = Value(depth + 1, isKey: true);
            Element value = Value(depth + 1);
            if (key is not ScalarElement { Text: { Length: > 0 } text })
            {
                throw Problem(key.Line, "a key is missing here, or is not a plain word; write `key: value`.");
            }

            if (text == MergeKey)
            {
                foreach (Element source in (value as ListElement)?.Items ?? [value])
                {
                    merged.AddRange(source is MapElement map && merged.Count < MaxElements
                        ? map.Entries
                        : throw Problem(key.Line, "`<<` copies keys from maps; give it an alias of one, or a short list of them."));
                }
            }
            else if (!entries.TryAdd(text, new MapEntry(key.Line, text, value)))
            {
                throw Problem(key.Line, $"`{text}` is already given on line {entries[text].Line}; keep one of the two.");
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new MapElement(line, [.. entries.Values]);
    }
}
