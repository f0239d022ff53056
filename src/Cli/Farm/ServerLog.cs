using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Farm;

/// <summary>A server's log: one line for each entry, on standard error, whatever a job's name holds.</summary>
internal sealed class ServerLog() : ConsoleFormatter(FormatterName)
{
    private const string FormatterName = "renderfarm";

    public static ILoggerFactory Create(bool verbose) => LoggerFactory.Create(logging => logging
        .SetMinimumLevel(verbose ? LogLevel.Warning : LogLevel.Error)
        .AddFilter("RenderFarm", verbose ? LogLevel.Debug : LogLevel.Information)
        .AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (FormatterName, LogLevel.Trace))
        .AddConsoleFormatter<ServerLog, ConsoleFormatterOptions>());

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        string level = logEntry.LogLevel switch
        {
            >= LogLevel.Error => "error",
            LogLevel.Warning => "warn",
            LogLevel.Information => "info",
            _ => "debug",
        };
        string time = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);
        textWriter.WriteLine($"{time} {level,-5} {PlainText.Line(logEntry.Formatter(logEntry.State, null))}");
        foreach (string line in logEntry.Exception?.ToString().Split(Environment.NewLine) ?? [])
        {
            textWriter.WriteLine($"    {PlainText.Line(line)}");
        }
    }
}
