using System.Threading.Channels;
using RenderFarm.Cli.Invocation;
using RenderFarm.Cli.Local;
using RenderFarm.Cli.Options;
using RenderFarm.Cli.Terminal;
using RenderFarm.Client;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Cli.Farm;

/// <summary>What `submit` was told, besides its files.</summary>
/// <param name="Id">Null for a random one.</param>
internal sealed record Submission(string? Id, double? SegmentSeconds, int Priority, bool Waits, bool Resumes);

/// <summary>Submits scenes, a job for each, and downloads the first results while later scenes are still being sent.</summary>
internal sealed class SceneBatch(FarmClient farm, Submission how)
{
    private readonly SceneBundler _bundler = new(Output.Warning);
    private readonly Channel<FollowedJob> _submitted = Channel.CreateUnbounded<FollowedJob>();
    private readonly Channel<(string Id, bool IsDone)> _followed = Channel.CreateUnbounded<(string, bool)>();

    /// <summary>Jobs that were submitted, and have not yet been read from <see cref="_followed"/>.</summary>
    private int _outstanding;
    private int _deleted;

    /// <returns>The exit status.</returns>
    public async Task<int> RunAsync(string[] scenes, Destination[]? destinations, CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var follower = new JobFollower(farm, stop.Token) { Followed = (id, isDone) => _followed.Writer.TryWrite((id, isDone)) };
        follower.Hold();
        Task<bool> following = FollowAsync(follower, stop.Token);
        try
        {
            int status = await SceneArguments.ForEachAsync(scenes, async i =>
            {
                if (await SubmitAsync(scenes[i], destinations?[i], cancel) is { } job && how.Waits)
                {
                    if (i == scenes.Length - 1)
                    {
                        follower.Release();
                    }

                    _outstanding++;
                    _submitted.Writer.TryWrite(job);
                }
            });
            follower.Release();
            _submitted.Writer.Complete();
            return await following ? status : Math.Max(status, ExitStatus.Failed);
        }
        finally
        {
            await stop.CancelAsync();
            await ((Task)following).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            follower.Release();
        }
    }

    private async Task<bool> FollowAsync(JobFollower follower, CancellationToken cancel)
    {
        try
        {
            return await follower.FollowAllAsync(_submitted.Reader.ReadAllAsync(cancel));
        }
        finally
        {
            _followed.Writer.Complete();
        }
    }

    /// <returns>Null if the result is up to date.</returns>
    private async Task<FollowedJob?> SubmitAsync(string path, Destination? destination, CancellationToken cancel)
    {
        string id = how.Id ?? JobIds.New();
        while (true)
        {
            try
            {
                if (!await SendAsync(id, path, destination, how.Resumes, cancel))
                {
                    return null;
                }

                Output.Result(id);
                return new FollowedJob(id, destination, UploadAgain: () => SendAsync(id, path, destination, resumes: false, cancel));
            }
            catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.OverLimit && destination is not null)
            {
                if (!await MakeRoomAsync(cancel))
                {
                    throw;
                }
            }
        }
    }

    /// <summary>A farm keeps only so many jobs on record, so one of this batch whose result has been saved makes way.</summary>
    private async Task<bool> MakeRoomAsync(CancellationToken cancel)
    {
        while (_outstanding > 0 && await _followed.Reader.WaitToReadAsync(cancel))
        {
            _outstanding--;
            if (await _followed.Reader.ReadAsync(cancel) is (var id, true))
            {
                if (++_deleted == 1)
                {
                    Output.Warning("the farm can keep no more jobs, so this batch deletes its own there once their results are saved.");
                }

                await farm.DeleteAsync(id, cancel);
                return true;
            }
        }

        return false;
    }

    /// <returns>False if there was no need.</returns>
    private async Task<bool> SendAsync(string id, string path, Destination? destination, bool resumes, CancellationToken cancel)
    {
        string text = TextFile.Read(path);
        using DiskSceneFiles files = DiskSceneFiles.Beside(path);
        SceneUpload upload = _bundler.Bundle(text, path, files, cancel);
        if (destination is not null && upload.Read is { } scene)
        {
            string place = destination.For(scene, files);
            if (resumes && UpToDate.Is(place, scene, files))
            {
                Output.Error($"{place} is up to date.");
                return false;
            }

            // A result that could not be saved is better found out before it is rendered.
            using IDisposable trial = scene.HasNamedOutputs ? new PendingFolder(place) : new PendingFile(place);
        }

        try
        {
            await farm.SubmitAsync(id, upload, new JobRequest(upload.Scene, how.SegmentSeconds, how.Priority) { Path = path }, cancel);
            return true;
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.WrongScene)
        {
            throw new InputException(refusal.Message, refusal);
        }
    }
}
