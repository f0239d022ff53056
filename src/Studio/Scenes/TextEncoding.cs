using System.Text;
using System.Text.RegularExpressions;
using RenderFarm.Formats;

namespace RenderFarm.Studio.Scenes;

/// <summary>Turns the page's text, whose lines end in line feeds, back into a file's own encoding and line ends.</summary>
internal static partial class TextEncoding
{
    [GeneratedRegex(@"\G([^\r\n]*)(\r\n|\r|\n)")]
    private static partial Regex Line { get; }

    /// <param name="model">The file as it is. Where its line ends are mixed, each line that is still there keeps its own.</param>
    public static byte[] Like(ReadOnlySpan<byte> model, string text)
    {
        (Encoding encoding, int markLength) = TextFile.EncodingOf(model);
        (string Content, string End)[] lines =
            [.. Line.Matches(encoding.GetString(model[markLength..])).Select(line => (line.Groups[1].Value, line.Groups[2].Value))];
        string usualEnd = lines is [] ? "\n" : lines.CountBy(line => line.End).MaxBy(count => count.Value).Key;
        Dictionary<string, Queue<string>> ends = lines.GroupBy(line => line.Content, line => line.End)
            .ToDictionary(same => same.Key, same => new Queue<string>(same));
        string EndOf(string content) => ends.TryGetValue(content, out Queue<string>? own) && own.Count > 0 ? own.Dequeue() : usualEnd;

        string restored = Line.Replace(text, line => line.Groups[1].Value + EndOf(line.Groups[1].Value));
        return [.. model[..markLength], .. encoding.GetBytes(restored)];
    }
}
