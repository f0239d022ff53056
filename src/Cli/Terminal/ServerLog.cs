using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Shared.Hosting;

namespace RenderFarm.Cli.Terminal;

/// <summary>A server's log: one line for each entry, on standard error, whatever a job's name holds.</summary>
internal sealed class ServerLog() : ConsoleFormatter(FormatterName)
{
    private const string FormatterName = "renderfarm";
    private const string TimeFormat = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static ILoggerFactory Create(bool verbose, bool asJson) => LoggerFactory.Create(logging => logging
        .SetMinimumLevel(verbose ? LogLevel.Warning : LogLevel.Error)
        .AddFilter("RenderFarm", verbose ? LogLevel.Debug : LogLevel.Information)
        .AddConsoleFormatter<ServerLog, ConsoleFormatterOptions>()
        .AddJsonConsole(json =>
        {
            json.TimestampFormat = TimeFormat;
            json.UseUtcTimestamp = true;
        })
        .AddConsole(console =>
        {
            console.FormatterName = asJson ? ConsoleFormatterNames.Json : FormatterName;
            console.LogToStandardErrorThreshold = LogLevel.Trace;
        }));

    public static string Format(LogLine line) =>
        $"{line.Time.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)} {line.Level,-5} {PlainText.Line(line.Message)}";

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        textWriter.WriteLine(
            Format(new LogLine(DateTimeOffset.UtcNow, LineFeed.NameOf(logEntry.LogLevel), logEntry.Formatter(logEntry.State, null))));
        foreach (string line in logEntry.Exception?.ToString().Split(Environment.NewLine) ?? [])
        {
            textWriter.WriteLine($"    {PlainText.Line(line)}");
        }
    }
}
