using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RenderFarm.Tests.Support;

internal static class Wait
{
    /// <summary>Only turns a hang into a failure; nothing is expected to come near it, even on a busy machine.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public static async Task<T> ForAsync<T>(
        Func<Task<T>> look, Func<T, bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            T seen = await look();
            if (holds(seen))
            {
                return seen;
            }

            Assert.True(clock.Elapsed < Limit, $"Waited in vain for {what}; last saw {seen}.");
            await Task.Delay(50, Cancel);
        }
    }

    public static Task UntilAsync(Func<bool> holds, [CallerArgumentExpression(nameof(holds))] string what = "") =>
        ForAsync(() => Task.FromResult(holds()), held => held, what);
}
