using Microsoft.Extensions.Logging;

namespace RenderFarm.Shared.Hosting;

/// <summary>Copies into a feed whatever passes the log's filters.</summary>
internal sealed class FeedLogger(LineFeed feed) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        feed.Add(logLevel, $"{formatter(state, null)} {exception?.Message}".TrimEnd());

    public void Dispose()
    {
    }
}
