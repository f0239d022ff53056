using System.Text.Json.Serialization;

namespace RenderFarm.Shared.Api;

/// <summary>All that a live view of the farm needs, in one answer whose size does not grow with the number of jobs.</summary>
/// <param name="Jobs">Running jobs, then the others that are unfinished in the order of their turn, then the latest to end.</param>
public sealed record Overview(FarmStatus Farm, FarmLoad Load, IReadOnlyList<NodeStatus> Nodes, IReadOnlyList<JobStatus> Jobs);

/// <param name="TasksQueued">Of queued and running jobs, the tasks that are neither done nor with a node.</param>
/// <param name="Speed">Seconds of audio rendered in a second, lately.</param>
public sealed record FarmLoad(JobCounts Jobs, long TasksQueued, int TasksRunning, int Threads, double Speed);

public sealed record JobCounts(int Queued, int Running, int Paused, int Done, int Failed, int Cancelled)
{
    public int this[JobState state] => ((int[])[Queued, Running, Paused, Done, Failed, Cancelled])[(int)state];
}

/// <summary>How one node's attempt at one task ended.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<AttemptOutcome>))]
public enum AttemptOutcome
{
    Done,
    Failed,

    /// <summary>The node fell silent or restarted while it held the task.</summary>
    NodeLost,

    /// <summary>It took so long that another node got a copy, and finished first.</summary>
    Overtaken,

    /// <summary>It had been done, but its output was then found missing or corrupt.</summary>
    OutputLost,
}

/// <summary>A job's tasks, with time across and a row for each source group and later stage. In a large job a cell holds several.</summary>
/// <param name="Retries">The latest attempts that came to nothing, oldest first.</param>
public sealed record TaskMap(
    int Segments, int SegmentsPerCell, IReadOnlyList<TaskRow> Rows, IReadOnlyList<NodeShare> Nodes, IReadOnlyList<TaskRetry> Retries);

/// <param name="Name">Such as <c>early 0</c>, <c>early 4-7</c>, <c>mix</c> or <c>late</c>.</param>
public sealed record TaskRow(string Name, IReadOnlyList<TaskCell> Cells);

/// <param name="Node">
/// An index into <see cref="TaskMap.Nodes"/>: the node that is at work here, or else the last to finish a task here. Null
/// if there was none, or if the coordinator in charge did not see it.
/// </param>
public sealed record TaskCell(int Tasks, int Done, int Running, int Retries, int? Node);

public sealed record NodeShare(string Address, long TasksDone);

/// <param name="Node">Null for a lost output, which is no node's fault.</param>
public sealed record TaskRetry(DateTimeOffset At, string Task, string? Node, AttemptOutcome Outcome, string? Error);
