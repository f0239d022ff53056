using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Farm;

/// <param name="Output">Where its result goes; null only waits.</param>
/// <param name="UploadAgain">Submits the job again, which restores its inputs and restarts it, if this process has them.</param>
internal sealed record FollowedJob(string Id, Destination? Output, Func<Task>? UploadAgain = null);

/// <summary>Waits for jobs and downloads their results.</summary>
internal static class JobFollower
{
    private const int UploadRounds = 3;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(150);

    /// <summary>A job that ends badly is reported, and the rest go on.</summary>
    /// <returns>Whether all are done.</returns>
    public static async Task<bool> FollowAllAsync(FarmClient farm, IReadOnlyList<FollowedJob> jobs, CancellationToken cancel)
    {
        int unfinished = 0;
        foreach (FollowedJob job in jobs)
        {
            try
            {
                if (!await FollowAsync(farm, job, cancel))
                {
                    unfinished++;
                }
            }
            catch (FarmRefusalException refusal)
                when (refusal.Code is ProblemCodes.NoSuchJob or ProblemCodes.InputsMissing or ProblemCodes.WrongState)
            {
                Output.Error(refusal.Message);
                unfinished++;
            }
            catch (OperationCanceledException)
            {
                Output.Error(
                    $"The farm goes on with what was submitted. `renderfarm cancel {job.Id}` stops this job, and `fetch` downloads it.");
                throw;
            }
        }

        if (unfinished > 0 && jobs.Count > 1)
        {
            Output.Error($"{unfinished} of {jobs.Count} jobs did not finish.");
        }

        return unfinished == 0;
    }

    /// <returns>Whether the job is done; if not, why has been printed.</returns>
    public static async Task<bool> FollowAsync(FarmClient farm, FollowedJob followed, CancellationToken cancel)
    {
        (string id, Destination? output, Func<Task>? uploadAgain) = followed;
        for (int round = 1; ; round++)
        {
            JobStatus job = await farm.JobAsync(id, cancel);
            if (!job.HasEnded)
            {
                job = await ProgressBar.ShowAsync(job.Name, progress => WaitAsync(farm, job, progress, cancel));
            }

            if (job.ErrorCode == ProblemCodes.InputsMissing && uploadAgain is not null && round <= UploadRounds)
            {
                Output.Warning($"the farm has lost audio that job {id} needs; uploading it again.");
                await uploadAgain();
            }
            else if (job.Result is not { } result)
            {
                Output.Error($"Job {id} ({job.Name}) {(job.Error is null ? "was cancelled." : $"failed: {job.Error}")}");
                return false;
            }
            else if (output is null || await ResultDownload.TryAsync(farm, job, result, output, cancel))
            {
                return true;
            }
        }
    }

    private static async Task<JobStatus> WaitAsync(FarmClient farm, JobStatus job, IProgress<double>? progress, CancellationToken cancel)
    {
        for (int polls = 1; !job.HasEnded; polls++)
        {
            progress?.Report((double)job.TasksDone / job.TasksTotal);
            if (polls == 30 && (await farm.FarmAsync(cancel)).Nodes == 0)
            {
                Output.Warning($"job {job.Id} waits, since the farm has no nodes; start one with `renderfarm node`.");
            }

            await Task.Delay(PollInterval, cancel);
            job = await farm.JobAsync(job.Id, cancel);
        }

        return job;
    }
}
