using RenderFarm.Jobs;
using RenderFarm.Storage;

namespace RenderFarm.Shared.Messages;

internal static class TaskScopes
{
    /// <summary>Where a node stores a task's outputs, and where their readers look for them.</summary>
    public static BlobScope OutputsOf(Guid run, JobPlan plan, TaskId task) =>
        task.Kind == TaskKind.Early && (plan.Groups > 1 || plan.Recipe is not null)
            ? BlobScope.GroupParts(run, task.Segment)
            : BlobScope.Parts(run);
}
