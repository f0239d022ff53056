namespace RenderFarm.Jobs.Datasets;

/// <summary>Runs the tasks of a recipe's job: each draws and renders a range of clips, into one archive.</summary>
internal sealed class RangeExecutor(ClipRenderer renderer, JobPlan plan) : ITaskExecutor
{
    public void Run(TaskId task, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs, CancellationToken cancellation) =>
        ClipArchive.Write(outputs[0], ClipRange.Of(plan, task.Segment).Indices.Select(index => renderer.Render(index, cancellation)));
}
