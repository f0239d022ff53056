using RenderFarm.Formats;
using Spectre.Console;

namespace RenderFarm.Cli.Terminal;

internal static class ProgressBar
{
    /// <summary>Runs work that reports its progress from 0 to 1. On a terminal a bar shows it; a pipe or a log gets nothing.</summary>
    public static Task<T> ShowAsync<T>(string label, Func<IProgress<double>?, Task<T>> work) =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? work(null) : DrawAsync(label, work);

    private static Task<T> DrawAsync<T>(string label, Func<IProgress<double>?, Task<T>> work)
    {
        // Spectre would otherwise decide by standard output, which may well be piped while standard error is not.
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        });
        return console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(context => work(context.AddTask(Markup.Escape(PlainText.Line(label)) + " ", maxValue: 1)));
    }
}
