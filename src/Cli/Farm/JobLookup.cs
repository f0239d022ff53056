using System.CommandLine;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;

namespace RenderFarm.Cli.Farm;

/// <summary>Finds the jobs that a user means.</summary>
internal sealed class JobLookup(FarmClient farm, CancellationToken cancel)
{
    private Task<IReadOnlyList<JobStatus>>? _all;

    public static Option<string?> StateOption(string description)
    {
        var state = new Option<string?>("--state") { Description = description, HelpName = "STATE" };
        return state.AcceptOnlyFromAmong([.. Enum.GetValues<JobState>().Select(each => each.Word())]);
    }

    /// <summary>The job that has an id, or else the only one whose id starts so.</summary>
    /// <exception cref="FarmRefusalException">There is none.</exception>
    /// <exception cref="InputException">There are several.</exception>
    public async Task<JobStatus> FindAsync(string start)
    {
        try
        {
            return await farm.JobAsync(start, cancel);
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.NoSuchJob)
        {
            JobStatus[] found = [.. (await AllAsync()).Where(job => job.Id.StartsWith(start, StringComparison.Ordinal))];
            if (found is [])
            {
                throw;
            }

            return found is [var only] ? only : throw new InputException(
                $"{found.Length} jobs have ids that start with {start}, such as {found[0].Id} and {found[1].Id}; give more of the id.");
        }
    }

    public async Task<string[]> IdsInStateAsync(string state) =>
        [.. (await AllAsync()).Where(job => job.State.Word() == state).Select(job => job.Id)];

    private Task<IReadOnlyList<JobStatus>> AllAsync() => _all ??= farm.JobsAsync(cancel);
}
