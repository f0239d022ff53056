using Polly;
using Polly.Retry;

namespace RenderFarm.Storage;

/// <summary>
/// Repeats a call after pauses that double up to a limit. They are jittered, so that the members which an outage hit together
/// do not all come back in the same instant.
/// </summary>
public sealed class Backoff(TimeProvider time)
{
    public static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(250);

    /// <summary>Short beside the ten seconds that a takeover takes, so that work goes on soon after one.</summary>
    public static readonly TimeSpan MaxDelay = TimeSpan.FromSeconds(3);

    private static readonly ResiliencePropertyKey<Func<Exception, bool>> ShouldRetry = new(nameof(ShouldRetry));

    private readonly ResiliencePipeline _pipeline = new ResiliencePipelineBuilder { TimeProvider = time }
        .AddRetry(new RetryStrategyOptions
        {
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = FirstDelay,
            MaxDelay = MaxDelay,
            MaxRetryAttempts = int.MaxValue,
            ShouldHandle = attempt => ValueTask.FromResult(
                attempt.Outcome.Exception is { } error && attempt.Context.Properties.GetValue(ShouldRetry, _ => false)(error)),
        })
        .Build();

    public static Backoff Default { get; } = new(TimeProvider.System);

    /// <param name="shouldRetry">Is asked once for each failure. The failure that it turns down is thrown.</param>
    public async Task<T> RetryAsync<T>(Func<Task<T>> call, Func<Exception, bool> shouldRetry, CancellationToken cancel)
    {
        ResilienceContext context = ResilienceContextPool.Shared.Get(cancel);
        try
        {
            context.Properties.Set(ShouldRetry, shouldRetry);
            return await _pipeline.ExecuteAsync(async _ => await call(), context);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }
    }

    /// <inheritdoc cref="RetryAsync{T}"/>
    public Task RetryAsync(Func<Task> call, Func<Exception, bool> shouldRetry, CancellationToken cancel) => RetryAsync(
        async () =>
        {
            await call();
            return true;
        },
        shouldRetry,
        cancel);
}
