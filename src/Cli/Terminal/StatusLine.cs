using RenderFarm.Formats;

namespace RenderFarm.Cli.Terminal;

/// <summary>A line that changes: in place on a terminal, and as a new line for each change anywhere else.</summary>
internal sealed class StatusLine(bool inPlace) : IDisposable
{
    private readonly bool _isRedrawn = inPlace && Screen.CanRedraw;
    private string? _shown;

    public void Show(string text)
    {
        if (_isRedrawn)
        {
            // A line that wrapped could not be taken back.
            Console.Out.Write($"\r\e[2K\e[?7l{PlainText.Line(text)}\e[?7h");
        }
        else if (text != _shown)
        {
            Output.Result(text);
        }

        _shown = text;
    }

    public void Dispose() => Console.Out.Write(_isRedrawn ? "\r\e[2K" : "");
}
