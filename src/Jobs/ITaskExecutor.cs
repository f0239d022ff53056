namespace RenderFarm.Jobs;

/// <summary>Runs the tasks of one job. Thread-safe.</summary>
internal interface ITaskExecutor
{
    /// <param name="inputs">One for each of <see cref="JobPlan.InputsOf"/>, read from start to end.</param>
    /// <param name="outputs">One for each of <see cref="JobPlan.OutputsOf"/>, written from start to end.</param>
    void Run(TaskId task, IReadOnlyList<Stream> inputs, IReadOnlyList<Stream> outputs, CancellationToken cancellation);
}
