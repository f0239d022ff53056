namespace RenderFarm.Reports;

internal static class Page
{
    /// <summary>A whole page, which may load nothing from outside itself and run no script.</summary>
    /// <param name="title">A user's text.</param>
    /// <param name="body">HTML.</param>
    public static string Html(string title, string body)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src data:">
            <title>{Markup.Text(title)}</title>
            <style>{style.ReadToEnd()}</style>
            <h1>{Markup.Text(title)}</h1>
            {body}
            </html>

            """;
    }
}
