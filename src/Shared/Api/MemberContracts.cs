namespace RenderFarm.Shared.Api;

public enum MemberAction
{
    /// <summary>Drains, leaves the cluster and exits, as on SIGTERM.</summary>
    Leave,

    /// <summary>Is dropped from the cluster at once. If it is alive, it joins afresh.</summary>
    Down,

    /// <summary>Stops rendering. A node then leaves, and a coordinator stays.</summary>
    Drain,
}

/// <summary>The cluster as one member sees it.</summary>
/// <param name="InCharge">The coordinator that holds the farm's lease.</param>
public sealed record ClusterView(string SeenBy, IReadOnlyList<MemberView> Members, string? InCharge = null);

/// <param name="Status">Akka's word for it, such as <c>joining</c>, <c>up</c> or <c>down</c>.</param>
public sealed record MemberView(string Address, string Role, string Status, bool Reachable);

/// <summary>The members that an action was applied to.</summary>
public sealed record MemberList(IReadOnlyList<string> Members);

/// <summary>A member's actors, each after its parent.</summary>
public sealed record ActorTree(string Member, IReadOnlyList<ActorView> Actors);

/// <param name="Mailbox">The messages that wait for it.</param>
public sealed record ActorView(string Path, string Type, int Mailbox);

/// <summary>A stretch of a member's log, or of the cluster events that it has seen.</summary>
/// <param name="Cursor">The <c>after</c> that asks for what follows.</param>
/// <param name="Missed">The lines between the cursor that was given and these, which the member no longer has.</param>
public sealed record LogPage(string Member, IReadOnlyList<LogLine> Lines, string Cursor, long Missed);

/// <param name="Level"><c>debug</c>, <c>info</c>, <c>warn</c> or <c>error</c>.</param>
public sealed record LogLine(DateTimeOffset Time, string Level, string Message);
