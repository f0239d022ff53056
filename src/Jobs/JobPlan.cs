using System.Text.Json.Serialization;

namespace RenderFarm.Jobs;

/// <summary>
/// How a job is cut: which tasks there are, and which parts flow between them. Four numbers describe it, so it is
/// cheap to store and send, and nothing in it grows with the scene's duration.
/// </summary>
/// <param name="Blocks">The scene's length on the engine's block grid.</param>
/// <param name="Groups">The number of source groups, which follows from the scene alone.</param>
internal sealed record JobPlan(
    [property: JsonPropertyName("blocks")] int Blocks,
    [property: JsonPropertyName("blocksPerSegment")] int BlocksPerSegment,
    [property: JsonPropertyName("groups")] int Groups,
    [property: JsonPropertyName("hasReverb")] bool HasReverb)
{
    /// <summary>Where a stretch of a scene starts, from which <see cref="Blocks"/> then counts. A farm renders only whole scenes.</summary>
    [JsonIgnore]
    public int FirstBlock { get; init; }

    /// <summary>For a recipe, whose "blocks" are clips, and whose tasks are each a range of them. Nothing is assembled.</summary>
    [JsonPropertyName("recipe")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RecipePlan? Recipe { get; init; }

    /// <summary>The only task runs the reverb too, so there are no late tasks and <see cref="HasReverb"/> is false.</summary>
    [JsonPropertyName("reverbInEarly")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ReverbInEarly { get; init; }

    public int Segments => ((Blocks - 1) / BlocksPerSegment) + 1;

    public long TaskCount => (long)Segments * (Groups + (Groups > 1 ? 1 : 0) + (HasReverb ? 1 : 0));

    /// <summary>The blocks of a segment; only the last segment can be short.</summary>
    public (int First, int Count) BlocksOf(int segment) =>
        (FirstBlock + (segment * BlocksPerSegment), Math.Min(BlocksPerSegment, Blocks - (segment * BlocksPerSegment)));

    /// <summary>A segment's tasks, each after those that it needs.</summary>
    public IEnumerable<TaskId> TasksOf(int segment)
    {
        for (int group = 0; group < Groups; group++)
        {
            yield return new TaskId(TaskKind.Early, segment, group);
        }

        if (Groups > 1)
        {
            yield return new TaskId(TaskKind.Mix, segment);
        }

        if (HasReverb)
        {
            yield return new TaskId(TaskKind.Late, segment);
        }
    }

    /// <summary>The parts that a task reads, in the order in which its executor takes them.</summary>
    public IReadOnlyList<PartId> InputsOf(TaskId task) => task.Kind switch
    {
        TaskKind.Early => [],
        TaskKind.Mix => [.. Enumerable.Range(0, Groups).SelectMany(group => OutputsOf(new TaskId(TaskKind.Early, task.Segment, group)))],
        _ when task.Segment == 0 => [new(Summed(0), PartKind.Send)],
        _ => [new(Summed(task.Segment), PartKind.Send), new(task with { Segment = task.Segment - 1 }, PartKind.State)],
    };

    /// <summary>The parts that a task writes, in the order in which its executor takes them.</summary>
    public IReadOnlyList<PartId> OutputsOf(TaskId task) => task.Kind switch
    {
        TaskKind.Late when task.Segment == Segments - 1 => [new(task, PartKind.Reverb)],
        TaskKind.Late => [new(task, PartKind.Reverb), new(task, PartKind.State)],
        _ when HasReverb => [new(task, PartKind.Paths), new(task, PartKind.Send)],
        _ when ReverbInEarly => [new(task, PartKind.Paths), new(task, PartKind.Reverb)],
        _ => [new(task, PartKind.Paths)],
    };

    /// <summary>The parts that assembly reads for a segment, in the order in which it takes them.</summary>
    public IReadOnlyList<PartId> AssemblyInputsOf(int segment) => HasReverb
        ? [new(Summed(segment), PartKind.Paths), new(new TaskId(TaskKind.Late, segment), PartKind.Reverb)]
        : OutputsOf(Summed(segment));

    private TaskId Summed(int segment) => new(Groups > 1 ? TaskKind.Mix : TaskKind.Early, segment);
}

/// <param name="FirstClip">The index of the first clip of the first range.</param>
/// <param name="MaxRangesKept">While this many ranges wait to be fetched, no later ones are begun. Null for no limit.</param>
internal sealed record RecipePlan(
    [property: JsonPropertyName("firstClip")] int FirstClip,
    [property: JsonPropertyName("maxRangesKept")] int? MaxRangesKept);
