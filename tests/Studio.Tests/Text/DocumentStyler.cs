using System.Text;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Studio.Tests.Text;

/// <summary>Writes a document in one of the many ways that people do, chosen by a seed, with numbered comments all through it.</summary>
internal sealed class DocumentStyler(int seed)
{
    private readonly Random _random = new(seed);
    private readonly StringBuilder _text = new();
    private readonly bool _isJson = seed % 3 == 0;
    private int _comments;

    public static string Write(Element root, int seed) => new DocumentStyler(seed).Write(root);

    private string Write(Element root)
    {
        Comment(" ");
        _text.Append('\n');
        if (_isJson)
        {
            Flow(root, 0);
        }
        else
        {
            _text.Append(Chance(0.2) ? "---\n" : "");
            BlockMap((MapElement)root, 0, isOnDashLine: false);
        }

        return Chance(0.3) ? _text.ToString().TrimEnd() : _text.ToString();
    }

    private bool Chance(double share) => _random.NextDouble() < share;

    private void Comment(string before)
    {
        if (Chance(0.3))
        {
            string words = $"note{_comments++}. [é, \"😀\": {{";
            _text.Append(before).Append(!_isJson ? $"# {words}" : Chance(0.5) ? $"// {words}" : $"/* {words} */");
        }
    }

    private void EndLine()
    {
        Comment("  ");
        _text.Append(Chance(0.1) ? "\n\n" : "\n");
        if (Chance(0.3))
        {
            Comment(new string(' ', _random.Next(5)));
            _text.Append('\n');
        }
    }

    private string Key(string key) => _isJson || Chance(0.1) ? $"\"{key}\"" : Chance(0.1) && key != "mic" ? key.ToUpperInvariant() : key;

    private void Scalar(ScalarElement scalar)
    {
        bool isWord = !double.TryParse(scalar.Text, out _) && scalar.Text != "true";
        string quote = !isWord ? "" : _isJson || Chance(0.3) ? "\"" : scalar.Text!.Contains('#') || Chance(0.3) ? "'" : "";
        _text.Append(quote).Append(scalar.Text).Append(quote);
    }

    private void Flow(Element value, int indent)
    {
        if (value is ScalarElement scalar)
        {
            Scalar(scalar);
            return;
        }

        (string? Key, Element Value)[] members = value is MapElement map
            ? [.. map.Entries.Select(entry => ((string?)entry.Key, entry.Value))]
            : [.. ((ListElement)value).Items.Select(item => ((string?)null, item))];
        bool hasLineEach = Chance(0.4);
        _text.Append(value is MapElement ? '{' : '[');
        foreach ((int index, (string? key, Element member)) in members.Index())
        {
            if (hasLineEach)
            {
                EndLine();
                _text.Append(' ', indent + 2);
            }

            _text.Append(key is null ? "" : $"{Key(key)}: ");
            Flow(member, indent + 2);
            _text.Append(index < members.Length - 1 || Chance(0.1) ? Chance(0.8) ? ", " : "," : "");
        }

        if (hasLineEach && Chance(0.8))
        {
            EndLine();
            _text.Append(' ', indent + 1);
        }

        _text.Append(value is MapElement ? '}' : ']');
    }

    private void BlockMap(MapElement map, int indent, bool isOnDashLine)
    {
        foreach ((int index, MapEntry entry) in map.Entries.OrderBy(_ => _random.Next()).Index())
        {
            _text.Append(' ', isOnDashLine && index == 0 ? 0 : indent).Append(Key(entry.Key)).Append(':');
            _text.Append(Chance(0.1) ? $" &a{_text.Length}" : "");
            if (entry.Value is ScalarElement || Chance(0.4))
            {
                _text.Append(' ');
                Flow(entry.Value, indent);
                EndLine();
                continue;
            }

            EndLine();
            Block(entry.Value, indent + (entry.Value is ListElement && Chance(0.5) ? 0 : _random.Next(1, 5)));
        }
    }

    private void Block(Element value, int indent)
    {
        if (value is MapElement map)
        {
            BlockMap(map, indent, isOnDashLine: false);
            return;
        }

        foreach (Element item in ((ListElement)value).Items)
        {
            _text.Append(' ', indent).Append("- ");
            if (item is MapElement keys && Chance(0.6))
            {
                BlockMap(keys, indent + 2, isOnDashLine: true);
                continue;
            }

            Flow(item, indent);
            EndLine();
        }
    }
}
