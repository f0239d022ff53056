using System.Globalization;
using Microsoft.Extensions.Logging;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Shared.Hosting;

/// <summary>The latest lines of a log, for readers that come and go. A reader's only state is its cursor.</summary>
public sealed class LineFeed
{
    private const int MaxLineLength = 2_000;

    /// <summary>Tells this process's cursors from those of an earlier one at the same address.</summary>
    private readonly string _epoch = $"{Guid.NewGuid():N}"[..8] + "-";
    private readonly Queue<LogLine> _lines = [];
    private long _added;

    public static string NameOf(LogLevel level) => level switch
    {
        >= LogLevel.Error => "error",
        LogLevel.Warning => "warn",
        LogLevel.Information => "info",
        _ => "debug",
    };

    public void Add(LogLevel level, string message)
    {
        var line =
            new LogLine(DateTimeOffset.UtcNow, NameOf(level), message.Length > MaxLineLength ? $"{message[..MaxLineLength]}..." : message);
        lock (_lines)
        {
            _lines.Enqueue(line);
            _added++;
            if (_added > FarmLimits.LogLines)
            {
                _lines.Dequeue();
            }
        }
    }

    /// <param name="after">A cursor from an earlier page. Null, or another process's, asks for all that is kept.</param>
    public LogPage Read(string member, string? after)
    {
        long seen = 0;
        bool isOurs = after?.StartsWith(_epoch, StringComparison.Ordinal) == true
            && long.TryParse(after[_epoch.Length..], NumberStyles.None, CultureInfo.InvariantCulture, out seen);
        lock (_lines)
        {
            long unseen = Math.Max(0, _added - seen);
            int kept = (int)Math.Min(unseen, _lines.Count);
            return new LogPage(member, [.. _lines.TakeLast(kept)], _epoch + _added, isOurs ? unseen - kept : 0);
        }
    }
}
