using RenderFarm.Coordinator.Ledger;
using RenderFarm.Shared.Api;

namespace RenderFarm.Coordinator.Scheduling;

/// <param name="Code">One of <see cref="ProblemCodes"/>.</param>
internal sealed record Refusal(string Code, string Message)
{
    public static Refusal NoSuchJob(string id) =>
        new(ProblemCodes.NoSuchJob,
            $"There is no job {id}: check the whole id; or it was deleted or has expired. `renderfarm jobs` lists the jobs.");

    public static Refusal WrongState(Job job, JobAction action) =>
        new(ProblemCodes.WrongState, $"Cannot {Word(action)} job {job.Id}: its state is {Word(job.State)}.{Remedy(job)}");

    public static Refusal NoResult(Job job) =>
        new(ProblemCodes.WrongState, $"Job {job.Id} has no result: its state is {Word(job.State)}.{Remedy(job)}");

    private static string Word(Enum value) => value.ToString().ToLowerInvariant();

    private static string Remedy(Job job) => job.State switch
    {
        JobState.Failed or JobState.Cancelled => $" `renderfarm retry {job.Id}` starts it again.",
        JobState.Paused => $" `renderfarm resume {job.Id}` lets it go on.",
        _ => "",
    };
}
