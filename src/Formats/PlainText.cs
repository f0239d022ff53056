using System.Globalization;

namespace RenderFarm.Formats;

/// <summary>Keeps users' text from acting on the terminal or the log that shows it.</summary>
public static class PlainText
{
    /// <summary>Spells out control characters, line breaks included, as \uXXXX.</summary>
    public static string Line(string text) =>
        text.Any(IsActive) ? string.Concat(text.Select(c => IsActive(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    /// <summary>As <see cref="Line"/>, but keeps line breaks.</summary>
    public static string Lines(string text) => string.Join('\n', text.Split('\n').Select(Line));

    private static bool IsActive(char c) =>
        char.GetUnicodeCategory(c) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069'); // These reorder the text around them.
}
