using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Jobs;

namespace RenderFarm.Shared.Messages;

/// <summary>How a lease ended: with outputs that are in the store, or with a fault.</summary>
/// <param name="Outputs">In the order of <see cref="JobPlan.OutputsOf"/>.</param>
/// <param name="Seconds">The time spent rendering, without queueing and transfers.</param>
public sealed record TaskOutcome(Lease Lease, IReadOnlyList<BlobId> Outputs, double Seconds, Fault? Fault = null);

public enum FaultKind
{
    /// <summary>Anything that might go better on another node.</summary>
    Error,

    /// <summary>A partial result is missing or corrupt, and can be computed again.</summary>
    PartLost,

    /// <summary>Something that a client uploaded is missing or corrupt.</summary>
    InputLost,

    StoreFull,
}

/// <summary>Why a task or an assembly did not finish.</summary>
/// <param name="Blob">The blob that was lost.</param>
public sealed record Fault(FaultKind Kind, string Message, BlobId? Blob = null)
{
    private const int LongestMessage = 500;

    public static Fault Of(Exception error)
    {
        string message = error.Message.Length > LongestMessage ? $"{error.Message[..LongestMessage]}..." : error.Message;
        return error switch
        {
            BlobLostException { Key: var key } =>
                new(key.Scope == BlobScope.Inputs ? FaultKind.InputLost : FaultKind.PartLost, message, key.Id),
            StoreFullException => new(FaultKind.StoreFull, message),
            _ => new(FaultKind.Error, message),
        };
    }
}
