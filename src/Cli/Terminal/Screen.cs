using System.Diagnostics;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Terminal;

/// <summary>Takes the terminal over for a view that is drawn again and again, and gives it back as it was.</summary>
internal sealed class Screen : IDisposable
{
    // The alternate screen, a hidden cursor, and long lines cut off rather than wrapped; and back.
    private const string Enter = "\e[?1049h\e[?25l\e[?7l";
    private const string Leave = "\e[?7h\e[?25h\e[?1049l";

    public Screen() => Console.Out.Write(Enter);

    public static bool IsInteractive => !Console.IsInputRedirected && CanRedraw;

    public static bool CanRedraw => !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static int Height => Console.WindowHeight;

    /// <returns>False if <c>q</c> or Escape was pressed while the lines were shown.</returns>
    public static async Task<bool> ShowAsync(IEnumerable<string> lines, TimeSpan time, CancellationToken cancel)
    {
        Console.Out.Write($"\e[H{string.Join('\n', lines.Select(line => $"\e[2K{PlainText.Line(line)}"))}\e[J");
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < time; await Task.Delay(50, cancel))
        {
            if (Console.KeyAvailable && Console.ReadKey(intercept: true).Key is ConsoleKey.Q or ConsoleKey.Escape)
            {
                return false;
            }
        }

        return true;
    }

    public void Dispose() => Console.Out.Write(Leave);
}
