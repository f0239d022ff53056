using System.Net;
using System.Text;
using RenderFarm.Formats;

namespace RenderFarm.Reports;

internal static class Markup
{
    /// <summary>A user's text, as HTML that shows it.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(PlainText.Line(text));

    /// <summary>A user's text without what XML cannot hold even as a reference: half a surrogate pair, U+FFFE and U+FFFF.</summary>
    public static string ForXml(string text) =>
        string.Concat(PlainText.Line(text).EnumerateRunes().Select(rune => rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune));
}
