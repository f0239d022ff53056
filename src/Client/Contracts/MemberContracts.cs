using System.Text.Json.Serialization;

namespace RenderFarm.Client.Contracts;

public enum MemberAction
{
    /// <summary>Drains, leaves the cluster and exits, as on SIGTERM.</summary>
    [JsonStringEnumMemberName("leave")]
    Leave,

    /// <summary>Is dropped from the cluster at once. If it is alive, it joins afresh.</summary>
    [JsonStringEnumMemberName("down")]
    Down,

    /// <summary>Stops rendering. A node then leaves, and a coordinator stays.</summary>
    [JsonStringEnumMemberName("drain")]
    Drain,
}

/// <summary>The cluster as one member sees it.</summary>
/// <param name="InCharge">The coordinator that holds the farm's lease.</param>
public sealed record ClusterView(
    [property: JsonPropertyName("seenBy")] string SeenBy,
    [property: JsonPropertyName("members")] IReadOnlyList<MemberView> Members,
    [property: JsonPropertyName("inCharge")] string? InCharge = null);

/// <param name="Status">Akka's word for it, such as <c>joining</c>, <c>up</c> or <c>down</c>.</param>
public sealed record MemberView(
    [property: JsonPropertyName("address")] string Address,
    [property: JsonPropertyName("role")] string Role,
    [property: JsonPropertyName("status")] string Status,
    [property: JsonPropertyName("reachable")] bool Reachable);

/// <summary>The members that an action was applied to.</summary>
public sealed record MemberList([property: JsonPropertyName("members")] IReadOnlyList<string> Members);

/// <summary>A member's actors, each after its parent.</summary>
public sealed record ActorTree(
    [property: JsonPropertyName("member")] string Member,
    [property: JsonPropertyName("actors")] IReadOnlyList<ActorView> Actors);

/// <param name="Mailbox">The messages that wait for it.</param>
public sealed record ActorView(
    [property: JsonPropertyName("path")] string Path,
    [property: JsonPropertyName("type")] string Type,
    [property: JsonPropertyName("mailbox")] int Mailbox);

/// <summary>A stretch of a member's log, or of the cluster events that it has seen.</summary>
/// <param name="Cursor">The <c>after</c> that asks for what follows.</param>
/// <param name="Missed">The lines between the cursor that was given and these, which the member no longer has.</param>
public sealed record LogPage(
    [property: JsonPropertyName("member")] string Member,
    [property: JsonPropertyName("lines")] IReadOnlyList<LogLine> Lines,
    [property: JsonPropertyName("cursor")] string Cursor,
    [property: JsonPropertyName("missed")] long Missed);

/// <param name="Level"><c>debug</c>, <c>info</c>, <c>warn</c> or <c>error</c>.</param>
public sealed record LogLine(
    [property: JsonPropertyName("time")] DateTimeOffset Time,
    [property: JsonPropertyName("level")] string Level,
    [property: JsonPropertyName("message")] string Message);
