namespace RenderFarm.Shared.Jobs;

public enum TaskKind
{
    /// <summary>One source group's paths, and its send to the reverb, over one segment. Needs no other task.</summary>
    Early,

    /// <summary>Sums a segment's groups in their fixed order.</summary>
    Mix,

    /// <summary>Runs a segment's send through the reverb, from the state that the segment before left.</summary>
    Late,
}

/// <summary>A unit of work within a job. Running it twice, or anywhere, gives the same bytes.</summary>
/// <param name="Group">The source group of an early task; 0 for the other kinds.</param>
public readonly record struct TaskId(TaskKind Kind, int Segment, int Group = 0)
{
    public override string ToString() => Kind switch
    {
        TaskKind.Early => $"early({Segment}, {Group})",
        TaskKind.Mix => $"mix({Segment})",
        _ => $"late({Segment})",
    };
}
