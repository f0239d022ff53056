using System.Collections.Concurrent;
using System.Diagnostics;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Shared.Clustering;
using RenderFarm.Storage;

namespace RenderFarm.RenderNode.Blobs;

/// <summary>
/// The store, by way of whichever coordinator gave orders last. While there is none, a transfer waits rather than
/// fails, so that work done during an outage is not thrown away.
/// </summary>
/// <param name="refused">Is told when the farm turns this node's token down.</param>
internal sealed class CoordinatorLink(MemberSettings member, Action<Exception> refused) : IBlobStore, IDisposable
{
    private static readonly TimeSpan ContactTimeout = TimeSpan.FromSeconds(3);

    /// <summary>Longer than a dead coordinator still counts as connected. After it, the fault is in the way to the HTTP port.</summary>
    private static readonly TimeSpan MaxWaitWhileConnected = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<Uri, FarmConnection> _connections = [];
    private volatile Contact? _last;

    public bool IsConnected => _last is { } last && Stopwatch.GetElapsedTime(last.Timestamp) < ContactTimeout;

    /// <summary>Notes that orders have come.</summary>
    /// <returns>Whether they come from another coordinator than before, or after a gap.</returns>
    public bool NoteOrders(Uri api)
    {
        bool isNewContact = !IsConnected || _last?.Api != api;
        _last = new Contact(api, Stopwatch.GetTimestamp());
        return isNewContact;
    }

    /// <summary>Finds a wrong token out before there is work to fail.</summary>
    public Task CheckAsync(CancellationToken cancel) => CallAsync(farm => farm.MissingInputsAsync([], cancel), cancel);

    public Task ReadAsync(BlobKey key, Stream destination, CancellationToken cancel) =>
        CallAsync(farm => farm.ReadAsync(key, destination, cancel), cancel);

    public Task WriteAsync(BlobKey key, Stream content, CancellationToken cancel) =>
        CallAsync(farm => farm.WriteAsync(key, content, cancel), cancel);

    public void Dispose()
    {
        foreach (FarmConnection connection in _connections.Values)
        {
            connection.Dispose();
        }
    }

    private async Task CallAsync(Func<FarmClient, Task> call, CancellationToken cancel)
    {
        var failingWhileConnected = new Stopwatch();
        try
        {
            await Backoff.Default.RetryAsync(() => call(new FarmClient(_connections.GetOrAdd(_last!.Api, Connect))), ShouldRetry, cancel);
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.BadToken)
        {
            // The node is about to stop. The task is not at fault, so it must not be reported as failed.
            refused(new InputException(refusal.Message));
            await Task.Delay(Timeout.Infinite, cancel);
        }

        bool ShouldRetry(Exception error)
        {
            if (IsConnected)
            {
                failingWhileConnected.Start();
            }
            else
            {
                failingWhileConnected.Reset();
            }

            return error is FarmUnreachableException && failingWhileConnected.Elapsed < MaxWaitWhileConnected;
        }
    }

    private FarmConnection Connect(Uri api) => new([api], member.Token, member.Tls?.Authority.TrustAnyName, keepTrying: _ => false);

    private sealed record Contact(Uri Api, long Timestamp);
}
