using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace RenderFarm.Storage;

/// <summary>Lets work wait for a store that is out of reach, so that a service's bad minute fails no job.</summary>
public sealed class StoreOutage(ILogger log)
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(1);

    private long _reportedAt;

    /// <summary>Logs an outage, but not for each of the many calls that meet it.</summary>
    public void Report(IOException error)
    {
        long last = Volatile.Read(ref _reportedAt);
        if ((last == 0 || Stopwatch.GetElapsedTime(last) > ReminderInterval)
            && Interlocked.CompareExchange(ref _reportedAt, Stopwatch.GetTimestamp(), last) == last)
        {
            log.LogWarning("{Cause} Work waits for it.", error.Message);
        }
    }

    /// <exception cref="StoreUnavailableException">The store stayed out of reach.</exception>
    public async Task<T> RetryAsync<T>(Func<Task<T>> call, CancellationToken cancel)
    {
        T result = await Backoff.Default.RetryAsync(call, WaitsFromNow(), cancel);
        ReportRecovery();
        return result;
    }

    /// <inheritdoc cref="RetryAsync{T}"/>
    public async Task RetryAsync(Func<Task> call, CancellationToken cancel)
    {
        await Backoff.Default.RetryAsync(call, WaitsFromNow(), cancel);
        ReportRecovery();
    }

    private Func<Exception, bool> WaitsFromNow()
    {
        long start = Stopwatch.GetTimestamp();
        return error =>
        {
            if (error is not StoreUnavailableException outage || Stopwatch.GetElapsedTime(start) >= MaxWait)
            {
                return false;
            }

            Report(outage);
            return true;
        };
    }

    private void ReportRecovery()
    {
        if (Interlocked.Exchange(ref _reportedAt, 0) != 0)
        {
            log.LogInformation("The store is back.");
        }
    }
}
