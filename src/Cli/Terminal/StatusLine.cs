namespace RenderFarm.Cli.Terminal;

/// <summary>A line that changes: in place on a terminal, and as a new line for each change anywhere else.</summary>
internal sealed class StatusLine(bool inPlace) : IDisposable
{
    private const string Wipe = "\r\e[2K";

    private readonly bool _isRedrawn = inPlace && Screen.CanRedraw;
    private string? _shown;

    public void Show(string text)
    {
        if (_isRedrawn)
        {
            Console.Out.Write($"{Wipe}{Screen.Fit(text)}");
            Output.BeforeWarning = Wipe;
        }
        else if (text != _shown)
        {
            Output.Result(text);
        }

        _shown = text;
    }

    public void Dispose()
    {
        Output.BeforeWarning = "";
        if (_isRedrawn)
        {
            Console.Out.Write(Wipe);
        }
    }
}
