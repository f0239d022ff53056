using System.Runtime.CompilerServices;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Contracts;
using RenderFarm.Jobs.Datasets;
using RenderFarm.Storage;

namespace RenderFarm.Cli.Farm;

/// <summary>Fetches the clips that a folder lacks, range after range, while the farm renders later ones.</summary>
internal sealed class RangeDownload(FarmClient farm, RecipeJob job, DatasetFolder folder, ClipRequest clips)
{
    private const int RangesPerPoll = 16;
    private const int MaxLossesInARow = 5;

    private int _uploads;
    private int _losses;

    public async IAsyncEnumerable<Clip> ClipsAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        await TellWhatIsWantedAsync(cancel);
        await using FileStream archive = folder.NewScratchFile();
        for (int next = clips.First, polls = 0; next < clips.End;)
        {
            int before = next;
            foreach (RangeStatus range in await RangesAsync(next, RangesPerPoll, cancel))
            {
                bool isWanted = IsWanted(range);
                if (isWanted && !await TryDownloadAsync(range, archive, cancel))
                {
                    break;
                }

                foreach (Clip clip in isWanted ? ClipArchive.Read(archive) : [])
                {
                    if (clip.Index >= next && clip.Index < range.EndClip && !folder.Has(clip.Index))
                    {
                        next = clip.Index + 1;
                        yield return clip;
                    }
                }

                next = range.EndClip;
                await (clips.Releases ? farm.ChangeRangeAsync(job.Id, range.Index, RangeAction.Release, cancel) : Task.CompletedTask);
            }

            if (next == before)
            {
                await (++polls == JobFollower.PatientPolls ? JobFollower.WarnIfNoNodesAsync(farm, job.Id, cancel) : Task.CompletedTask);
                await Task.Delay(JobFollower.PollInterval, cancel);
            }
        }
    }

    private bool IsWanted(RangeStatus range) => !new ClipRange(range.FirstClip, range.EndClip).Indices.All(folder.Has);

    /// <summary>Spares the farm what the folder has, and has it start at once on what was released and is needed after all.</summary>
    private async Task TellWhatIsWantedAsync(CancellationToken cancel)
    {
        for (int next = clips.First; next < clips.End;)
        {
            foreach (RangeStatus range in await RangesAsync(next, FarmLimits.PageSize, cancel))
            {
                RangeAction? action = (range.State, IsWanted(range)) switch
                {
                    (RangeState.Waiting, false) => RangeAction.Release,
                    (RangeState.Released, true) => RangeAction.Redo,
                    _ => null,
                };
                await (action is null ? Task.CompletedTask : farm.ChangeRangeAsync(job.Id, range.Index, action.Value, cancel));
                next = range.EndClip;
            }
        }
    }

    /// <returns>None if the job had to be started again.</returns>
    private async Task<IReadOnlyList<RangeStatus>> RangesAsync(int fromClip, int limit, CancellationToken cancel)
    {
        (JobStatus status, IReadOnlyList<RangeStatus> ranges) = await farm.RangesAsync(job.Id, fromClip, limit, cancel);
        if (status.ErrorCode == ProblemCodes.InputsMissing && ++_uploads <= JobFollower.UploadRounds)
        {
            Output.Warning($"the farm has lost audio that job {job.Id} needs; uploading it again.");
            await job.StartAsync(cancel);
            await TellWhatIsWantedAsync(cancel);
            return [];
        }

        return ranges is not [] ? ranges : throw new IOException(
            $"Job {job.Id} ({status.Name}) {(status.Error is null ? "was cancelled." : $"failed: {status.Error}")} "
            + "The same command carries on from the clips that were saved.");
    }

    /// <returns>False if the range is still to be rendered, or now is again.</returns>
    private async Task<bool> TryDownloadAsync(RangeStatus range, Stream archive, CancellationToken cancel)
    {
        if (range.State == RangeState.Waiting)
        {
            return false;
        }

        try
        {
            if (range.Blob is { } blob && BlobKey.TryParse(blob, out BlobKey key))
            {
                await farm.ReadAsync(key, archive, cancel);
                _losses = 0;
                return true;
            }
        }
        catch (BlobLostException) when (++_losses < MaxLossesInARow)
        {
            Output.Warning($"the farm has lost clips {range.FirstClip} to {range.EndClip - 1}, and renders them again.");
        }

        await farm.ChangeRangeAsync(job.Id, range.Index, RangeAction.Redo, cancel);
        return false;
    }
}
