using System.Runtime.CompilerServices;

namespace RenderFarm.Jobs.Datasets;

internal static class LocalClips
{
    /// <summary>Clips that are begun for each thread, so that a slow one does not hold the other threads up.</summary>
    private const int ClipsAhead = 3;

    /// <summary>Renders clips on this machine's threads, and gives them in order. Only a few are in memory at a time.</summary>
    public static async IAsyncEnumerable<Clip> RenderAsync(
        ClipRenderer renderer, IEnumerable<int> indices, int threads, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        TaskScheduler scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        var begun = new Queue<Task<Clip>>();
        try
        {
            foreach (int index in indices)
            {
                begun.Enqueue(Task.Factory.StartNew(() => renderer.Render(index, stop.Token), stop.Token, default, scheduler));
                if (begun.Count >= ClipsAhead * threads)
                {
                    yield return await begun.Dequeue();
                }
            }

            while (begun.TryDequeue(out Task<Clip>? next))
            {
                yield return await next;
            }
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)Task.WhenAll(begun)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
