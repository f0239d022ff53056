namespace RenderFarm.Coordinator.Monitoring;

/// <summary>How fast something has accrued over the last seconds, or since <paramref name="start"/> if that is later.</summary>
internal sealed class RecentRate(TimeSpan window, DateTimeOffset start)
{
    /// <summary>Amounts this close together share an entry, which bounds the memory.</summary>
    private static readonly TimeSpan Resolution = TimeSpan.FromMilliseconds(250);

    private readonly List<(DateTimeOffset At, double Amount)> _entries = [];

    public void Add(DateTimeOffset now, double amount)
    {
        if (_entries is [.., var last] && now - last.At < Resolution)
        {
            _entries[^1] = (last.At, last.Amount + amount);
            return;
        }

        _entries.RemoveAll(entry => now - entry.At >= window);
        _entries.Add((now, amount));
    }

    public double PerSecond(DateTimeOffset now) => _entries.Where(entry => now - entry.At < window).Sum(entry => entry.Amount)
        / Math.Clamp((now - start).TotalSeconds, Resolution.TotalSeconds, window.TotalSeconds);
}
