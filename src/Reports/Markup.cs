using System.Net;
using RenderFarm.Formats;

namespace RenderFarm.Reports;

internal static class Markup
{
    /// <summary>A user's text, as HTML that shows it.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(PlainText.Line(text));
}
