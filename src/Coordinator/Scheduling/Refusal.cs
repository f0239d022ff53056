using System.Text.Json.Serialization;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Ledger;

namespace RenderFarm.Coordinator.Scheduling;

/// <param name="Code">One of <see cref="ProblemCodes"/>.</param>
internal sealed record Refusal(
    [property: JsonPropertyName("code")] string Code,
    [property: JsonPropertyName("message")] string Message)
{
    public static Refusal NoSuchJob(string id) =>
        new(ProblemCodes.NoSuchJob,
            $"There is no job {id}: check the id; or it was deleted or has expired. `renderfarm jobs` lists the jobs.");

    public static Refusal WrongState(Job job, JobAction action) =>
        new(ProblemCodes.WrongState, $"Cannot {action.Word()} job {job.Id}: its state is {job.State.Word()}.{Remedy(job)}");

    public static Refusal NoResult(Job job) => job is { State: JobState.Done, Run.Plan.Recipe: not null }
        ? new(ProblemCodes.SeveralFiles, $"Job {job.Id} is a recipe's; `renderfarm submit RECIPE -o FOLDER` downloads its clips.")
        : new(ProblemCodes.WrongState, $"Job {job.Id} has no result: its state is {job.State.Word()}.{Remedy(job)}");

    private static string Remedy(Job job) => job.State switch
    {
        JobState.Failed or JobState.Cancelled => $" `renderfarm retry {job.Id}` starts it again.",
        JobState.Paused => $" `renderfarm resume {job.Id}` lets it go on.",
        _ => "",
    };
}
