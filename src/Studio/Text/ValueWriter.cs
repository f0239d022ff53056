using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using RenderFarm.Formats.Documents;

namespace RenderFarm.Studio.Text;

/// <summary>Writes a value on one line, as JSON or as YAML with brackets.</summary>
internal sealed partial class ValueWriter(bool isJson)
{
    [GeneratedRegex(@"\A(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?)\z")]
    private static partial Regex NumberOrFlag { get; }

    [GeneratedRegex(@"\A(?!(null|Null|NULL)\z)[\p{L}\p{N}_./]([\p{L}\p{N}_./ -]*[\p{L}\p{N}_.])?\z")]
    private static partial Regex PlainWord { get; }

    public string Value(Element value) => value switch
    {
        ListElement list => $"[{string.Join(", ", list.Items.Select(Value))}]",
        MapElement map => $"{{{string.Join(", ", map.Entries.Select(Entry))}}}",
        ScalarElement { Text: { } text } => NumberOrFlag.IsMatch(text) ? text : Word(text),
        _ => "null",
    };

    public string Entry(MapEntry entry) => $"{Word(entry.Key)}: {Value(entry.Value)}";

    private string Word(string text) =>
        !isJson && PlainWord.IsMatch(text) ? text : $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";

    /// <summary>JSON's encoder would write a character beyond the basic plane as two escapes, which YAML does not take.</summary>
    private static string Escaped(Rune rune) =>
        rune.IsBmp ? JsonEncodedText.Encode(rune.ToString(), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value : rune.ToString();
}
