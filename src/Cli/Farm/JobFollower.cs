using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;

namespace RenderFarm.Cli.Farm;

/// <param name="Output">Where its result goes; null only waits.</param>
/// <param name="UploadAgain">Submits the job again, which restores its inputs and restarts it, if this process has them.</param>
internal sealed record FollowedJob(string Id, Destination? Output, Func<Task>? UploadAgain = null);

/// <summary>Waits for jobs and downloads their results.</summary>
internal sealed class JobFollower(FarmClient farm, CancellationToken cancel)
{
    public const int UploadRounds = 3;

    /// <summary>After this many polls, a farm with no nodes is worth a warning.</summary>
    public const int PatientPolls = 30;

    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(150);

    private readonly Lock _gate = new();
    private List<Action>? _held;

    /// <summary>Is told of each job that has been dealt with, and whether it is done.</summary>
    public Action<string, bool>? Followed { get; init; }

    public static async Task WarnIfNoNodesAsync(FarmClient farm, string id, CancellationToken cancel)
    {
        if ((await farm.FarmAsync(cancel)).Nodes == 0)
        {
            Output.Warning($"job {id} waits, since the farm has no nodes; start one with `renderfarm node`.");
        }
    }

    /// <summary>Keeps the terminal clear until <see cref="Release"/>, so that scripts read all ids before any result.</summary>
    public void Hold() => _held = [];

    public void Release()
    {
        lock (_gate)
        {
            _held?.ForEach(print => print());
            _held = null;
        }
    }

    /// <summary>A job that ends badly is reported, and the rest go on.</summary>
    /// <returns>Whether all are done.</returns>
    public async Task<bool> FollowAllAsync(IAsyncEnumerable<FollowedJob> jobs)
    {
        (int all, int unfinished) = (0, 0);
        await foreach (FollowedJob job in jobs)
        {
            bool isDone = await TryFollowAsync(job);
            all++;
            unfinished += isDone ? 0 : 1;
            Followed?.Invoke(job.Id, isDone);
        }

        if (unfinished > 0 && all > 1)
        {
            Output.Error($"{unfinished} of {all} jobs did not finish.");
        }

        return unfinished == 0;
    }

    private async Task<bool> TryFollowAsync(FollowedJob job)
    {
        try
        {
            return await FollowAsync(job);
        }
        catch (FarmRefusalException refusal)
            when (refusal.Code is ProblemCodes.NoSuchJob or ProblemCodes.InputsMissing or ProblemCodes.WrongState)
        {
            Output.Error(refusal.Message);
            return false;
        }
        catch (OperationCanceledException)
        {
            Output.Error(
                $"The farm goes on with what was submitted. `renderfarm cancel {job.Id}` stops this job, and `fetch` downloads it.");
            throw;
        }
    }

    /// <returns>Whether the job is done; if not, why has been printed.</returns>
    private async Task<bool> FollowAsync(FollowedJob followed)
    {
        (string id, Destination? output, Func<Task>? uploadAgain) = followed;
        for (int round = 1; ; round++)
        {
            JobStatus job = await farm.JobAsync(id, cancel);
            if (!job.HasEnded)
            {
                job = await (_held is null ? ProgressBar.ShowAsync(job.Name, progress => WaitAsync(job, progress)) : WaitAsync(job, null));
            }

            if (job.ErrorCode == ProblemCodes.InputsMissing && uploadAgain is not null && round <= UploadRounds)
            {
                Output.Warning($"the farm has lost audio that job {id} needs; uploading it again.");
                await uploadAgain();
            }
            else if (job.State != JobState.Done)
            {
                Output.Error($"Job {id} ({job.Name}) {(job.Error is null ? "was cancelled." : $"failed: {job.Error}")}");
                return false;
            }
            else if (output is null)
            {
                return true;
            }
            else if (await ResultDownload.TryAsync(farm, job, job.Result!, output, cancel) is var (path, files))
            {
                Print(() => ResultLine.Print(path, files, job.EndedAt!.Value - (job.StartedAt ?? job.SubmittedAt)));
                return true;
            }
        }
    }

    private void Print(Action print)
    {
        lock (_gate)
        {
            if (_held is null)
            {
                print();
            }
            else
            {
                _held.Add(print);
            }
        }
    }

    private async Task<JobStatus> WaitAsync(JobStatus job, IProgress<double>? progress)
    {
        for (int polls = 1; !job.HasEnded; polls++)
        {
            progress?.Report((double)job.TasksDone / job.TasksTotal);
            if (polls == PatientPolls)
            {
                await WarnIfNoNodesAsync(farm, job.Id, cancel);
            }

            await Task.Delay(PollInterval, cancel);
            job = await farm.JobAsync(job.Id, cancel);
        }

        return job;
    }
}
