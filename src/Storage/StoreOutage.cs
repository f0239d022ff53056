using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace RenderFarm.Storage;

/// <summary>Lets work wait for a store that is out of reach, so that a service's bad minute fails no job.</summary>
public sealed class StoreOutage(ILogger log)
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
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
        for (long start = Stopwatch.GetTimestamp(); ; await Task.Delay(RetryDelay, cancel))
        {
            try
            {
                T result = await call();
                if (Interlocked.Exchange(ref _reportedAt, 0) != 0)
                {
                    log.LogInformation("The store is back.");
                }

                return result;
            }
            catch (StoreUnavailableException error) when (Stopwatch.GetElapsedTime(start) < MaxWait)
            {
                Report(error);
            }
        }
    }

    /// <inheritdoc cref="RetryAsync{T}"/>
    public Task RetryAsync(Func<Task> call, CancellationToken cancel) => RetryAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancel);
}
