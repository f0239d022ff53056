using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RenderFarm.Formats.Documents;

/// <summary>Turns a document into JSON that reads back as the same document.</summary>
internal static partial class ElementJson
{
    /// <summary>A scalar is known by its text alone, so a number keeps its digits as they were written.</summary>
    public static JsonNode? Of(Element element) => element switch
    {
        MapElement map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Of(entry.Value)))),
        ListElement list => new JsonArray([.. list.Items.Select(Of)]),
        ScalarElement { Text: { } text } => NumberOrFlag().IsMatch(text) ? JsonNode.Parse(text) : JsonValue.Create(text),
        _ => null,
    };

    [GeneratedRegex(@"\A(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]{1,2})?)\z")]
    private static partial Regex NumberOrFlag();
}
