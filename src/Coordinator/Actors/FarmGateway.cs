using Akka.Actor;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Persistence;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Shared.Clustering;

namespace RenderFarm.Coordinator.Actors;

internal sealed class RefusalException(Refusal refusal) : Exception(refusal.Message)
{
    public RefusalException(string code, string message)
        : this(new Refusal(code, message))
    {
    }

    public Refusal Refusal { get; } = refusal;
}

/// <summary>The HTTP API's way to the singleton, through whichever actor system is the current one.</summary>
internal sealed class FarmGateway(CoordinatorLease lease)
{
    private volatile Membership? _membership;

    public void Attach(Membership membership) => _membership = membership;

    /// <exception cref="RefusalException">The answer is no, or none came and the outcome is unknown.</exception>
    public async Task<T> AskAsync<T>(IRequest request, CancellationToken cancel)
        where T : Answer
    {
        Answer? answer = await TryAskAsync(request, TimeSpan.FromSeconds(5), cancel);
        return answer as T
            ?? throw new RefusalException((answer as Refused)?.Refusal ?? new Refusal(ProblemCodes.Unavailable, lease.UnavailableReason));
    }

    /// <summary>Answers within the second that a probe usually allows.</summary>
    public async Task<bool> IsReadyAsync(CancellationToken cancel) =>
        await TryAskAsync(new GetFarm(), TimeSpan.FromMilliseconds(750), cancel) is FarmAnswer;

    private async Task<Answer?> TryAskAsync(IRequest request, TimeSpan timeout, CancellationToken cancel)
    {
        if (_membership is not { HasJoined: true, System.WhenTerminated.IsCompleted: false } membership
            || (lease.Term is null && lease.OtherHolder is null))
        {
            return null;
        }

        try
        {
            return await membership.Coordinator.Ask<Answer>(request, timeout, cancel);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }
}
