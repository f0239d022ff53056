namespace RenderFarm.Formats.Tables;

public static class CsvText
{
    /// <summary>
    /// A user's text as one CSV cell that a spreadsheet shows and does not run: a leading =, +, - or @ gets an apostrophe.
    /// </summary>
    public static string Cell(string text)
    {
        text = PlainText.Line(text);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
