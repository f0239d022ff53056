using RenderFarm.Storage;

namespace RenderFarm.Farm.Tests.Storage;

public sealed class BackoffTests
{
    [Fact]
    public async Task Pauses_grow_to_a_limit_and_differ_between_callers()
    {
        TimeSpan[] first = await PausesAsync(failures: 2000);
        TimeSpan[] second = await PausesAsync(failures: 3);

        Assert.InRange(first[0], TimeSpan.Zero, 2 * Backoff.FirstDelay);
        Assert.All(first, pause => Assert.InRange(pause, TimeSpan.Zero, Backoff.MaxDelay));
        Assert.InRange(first.Skip(20).Count(pause => pause == Backoff.MaxDelay), 1970, 1980);
        Assert.NotEqual(first[..3], second);
    }

    [Fact]
    public async Task The_failure_that_is_turned_down_is_thrown()
    {
        var failures = new Queue<Exception>([new IOException(), new IOException(), new FormatException(), new IOException()]);

        await Assert.ThrowsAsync<FormatException>(() => new Backoff(new InstantTime()).RetryAsync(
            () => Task.FromException(failures.Dequeue()), error => error is IOException, Wait.Cancel));

        Assert.Single(failures);
    }

    [Fact]
    public async Task Cancelling_ends_the_wait_as_a_cancellation_and_not_as_the_last_failure()
    {
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Backoff.Default.RetryAsync(FailAsync, _ => true, stop.Token));

        async Task FailAsync()
        {
            await stop.CancelAsync();
            throw new IOException();
        }
    }

    private static async Task<TimeSpan[]> PausesAsync(int failures)
    {
        var time = new InstantTime();
        int calls = 0;
        await new Backoff(time).RetryAsync(Call, _ => true, Wait.Cancel);
        return [.. time.Pauses];

        Task Call()
        {
            calls++;
            return calls > failures ? Task.CompletedTask : Task.FromException(new IOException());
        }
    }

    /// <summary>Notes each pause, and ends it at once.</summary>
    private sealed class InstantTime : TimeProvider
    {
        public List<TimeSpan> Pauses { get; } = [];

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Pauses.Add(dueTime);
            return base.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
