using System.Text.Json.Serialization;
using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Shared.Api;

[JsonConverter(typeof(CamelCaseEnumConverter<JobState>))]
public enum JobState
{
    Queued,
    Running,
    Paused,
    Done,
    Failed,
    Cancelled,
}

[JsonConverter(typeof(CamelCaseEnumConverter<NodeState>))]
public enum NodeState
{
    Active,

    /// <summary>Finishing its tasks before it leaves.</summary>
    Draining,

    /// <summary>Gets no work for a while, because it failed tasks that other nodes then finished.</summary>
    Benched,
}

public enum JobAction
{
    Pause,
    Resume,
    Cancel,
    Retry,
}

/// <param name="Scene">The blob that holds the frozen scene.</param>
/// <param name="SegmentSeconds">Null leaves the choice to the farm.</param>
/// <param name="Priority">Higher runs first.</param>
public sealed record JobRequest(BlobId Scene, double? SegmentSeconds = null, int Priority = 0);

public sealed record PriorityRequest(int Priority);

/// <param name="Url">Relative to the coordinator's address. It needs no token.</param>
public sealed record ResultLink(string Url);

/// <param name="Duration">The length of the audio in seconds.</param>
/// <param name="TasksRunning">The copies of tasks that nodes hold.</param>
/// <param name="ErrorCode">One of <see cref="ProblemCodes"/>, where a failure has a known remedy.</param>
public sealed record JobStatus(
    string Id,
    string Name,
    JobState State,
    int Priority,
    double Duration,
    long TasksDone,
    long TasksTotal,
    int TasksRunning,
    DateTimeOffset SubmittedAt,
    DateTimeOffset? StartedAt,
    DateTimeOffset? EndedAt,
    string? Error,
    string? ErrorCode,
    JobResult? Result)
{
    /// <summary>At the pace of the last half minute. Null unless the job is running and has finished a task in that time.</summary>
    public double? SecondsLeft { get; init; }

    [JsonIgnore]
    public bool HasEnded => State is JobState.Done or JobState.Failed or JobState.Cancelled;
}

/// <param name="Peak">The largest sample's magnitude; 1 is full scale.</param>
public sealed record JobResult(BlobId Sha256, long Bytes, long Frames, int Channels, int SampleRate, double Peak);

/// <summary>Jobs in the order of their submission.</summary>
/// <param name="Next">The <c>after</c> of the next page, or null on the last.</param>
public sealed record JobPage(IReadOnlyList<JobStatus> Jobs, long? Next);

/// <param name="TasksDone">Since the node's process started, as are the other counts.</param>
public sealed record NodeStatus(
    string Address,
    NodeState State,
    int Threads,
    int TasksRunning,
    long TasksDone,
    TaskCounts TasksByKind,
    long TasksFailed,
    string? LastError)
{
    /// <summary>The share of the last seconds in which its threads rendered, from 0 to 1.</summary>
    public double Busy { get; init; }

    public double TasksPerSecond { get; init; }

    /// <summary>Seconds of audio rendered in a second, lately.</summary>
    public double Speed { get; init; }
}

/// <param name="Coordinator">The API address of the coordinator that is in charge.</param>
public sealed record FarmStatus(Uri Coordinator, int Engine, int Nodes, int JobsUnfinished);

public sealed record BlobList(IReadOnlyList<BlobId> Blobs);

/// <summary>The members of an RFC 9457 problem that clients act on.</summary>
/// <param name="Code">One of <see cref="ProblemCodes"/>.</param>
internal sealed record Problem(string? Detail = null, string? Code = null);

/// <summary>The <c>code</c> of a problem: stable, unlike its wording.</summary>
public static class ProblemCodes
{
    public const string BadRequest = "bad-request";
    public const string BadToken = "bad-token";
    public const string CrossOrigin = "cross-origin";
    public const string NoSuchJob = "no-such-job";
    public const string NoSuchBlob = "no-such-blob";
    public const string NoSuchMember = "no-such-member";
    public const string MemberSilent = "member-silent";
    public const string WrongState = "wrong-state";
    public const string WrongScene = "wrong-scene";
    public const string WrongHash = "wrong-hash";
    public const string InputsMissing = "inputs-missing";
    public const string OverLimit = "over-limit";
    public const string ResultLost = "result-lost";
    public const string StoreFull = "store-full";
    public const string Unavailable = "unavailable";
}
