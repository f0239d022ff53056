using Microsoft.Extensions.Logging;

namespace RenderFarm.Shared.Hosting;

/// <summary>Work that nobody awaits. Whatever it throws is logged, since it would otherwise end unnoticed.</summary>
public static class BackgroundWork
{
    /// <summary>Runs on the thread pool, and never throws.</summary>
    /// <param name="name">Starts a sentence, as in "Sweeping the store".</param>
    public static async Task RunAsync(string name, Func<Task> work, ILogger log, CancellationToken stop)
    {
        try
        {
            await Task.Run(work, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was told to.
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            log.LogWarning("{Work} failed: {Cause}", name, error.Message);
        }
        catch (Exception error)
        {
            log.LogError(error, "{Work} failed.", name);
        }
    }

    /// <summary>Runs a step again and again until it is stopped, whether or not the last one failed.</summary>
    public static async Task RepeatAsync(string name, Func<Task> step, TimeSpan pause, ILogger log, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await RunAsync(name, step, log, stop);
            await Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
