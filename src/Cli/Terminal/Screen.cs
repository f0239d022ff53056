using System.Diagnostics;
using System.Globalization;
using RenderFarm.Formats;
using Spectre.Console;

namespace RenderFarm.Cli.Terminal;

/// <summary>Takes the terminal over for a view that is drawn again and again, and gives it back as it was.</summary>
internal sealed class Screen : IDisposable
{
    // The alternate screen and a hidden cursor, and back.
    private const string Enter = "\e[?1049h\e[?25l";
    private const string Leave = "\e[?25h\e[?1049l";

    public Screen()
    {
        Console.Out.Write(Enter);
        Output.BeforeWarning = "\e[H\e[J";
    }

    public static bool IsInteractive => !Console.IsInputRedirected && CanRedraw;

    public static bool CanRedraw => !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static int Height => Console.WindowHeight;

    /// <summary>Makes text harmless, and cuts it to the terminal's width: a line that wrapped could not be taken back.</summary>
    public static string Fit(string text)
    {
        var line = new StringInfo(PlainText.Line(text));
        int width = Math.Max(10, Console.WindowWidth - 1);
        int kept = Math.Min(line.LengthInTextElements, width);
        if (line.String.GetCellWidth() <= width)
        {
            return line.String;
        }

        while (line.SubstringByTextElements(0, kept).GetCellWidth() >= width)
        {
            kept--;
        }

        return $"{line.SubstringByTextElements(0, kept)}>";
    }

    /// <returns>False if <c>q</c> or Escape was pressed while the lines were shown.</returns>
    public static async Task<bool> ShowAsync(IEnumerable<string> lines, TimeSpan time, CancellationToken cancel)
    {
        Console.Out.Write($"\e[H{string.Join('\n', lines.Select(line => $"\e[2K{Fit(line)}"))}\e[J");
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < time; await Task.Delay(50, cancel))
        {
            if (Console.KeyAvailable && Console.ReadKey(intercept: true).Key is ConsoleKey.Q or ConsoleKey.Escape)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        Output.BeforeWarning = "";
        Console.Out.Write(Leave);
    }
}
