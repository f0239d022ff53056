using System.Security.Cryptography;
using System.Text;
using RenderFarm.Cli.Local;
using RenderFarm.Client;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Formats;
using RenderFarm.Formats.Recipes;

namespace RenderFarm.Cli.Farm;

/// <summary>The one job of some of a recipe's clips. Its id follows from what it renders, so the same command finds it again.</summary>
internal sealed class RecipeJob
{
    private readonly FarmClient _farm;
    private readonly RecipeFile _file;
    private readonly ClipDrawer _drawer;
    private readonly ClipRequest _clips;
    private readonly Submission _how;

    public RecipeJob(FarmClient farm, RecipeFile file, Corpus corpus, ClipRequest clips, Submission how)
    {
        (_farm, _file, _clips, _how) = (farm, file, clips, how);
        _drawer = new ClipDrawer(file.Recipe, corpus);
        Id = how.Id ?? Fingerprint();
    }

    public string Id { get; }

    /// <summary>Submits the job if the farm does not have it, and starts it again if it has failed or been cancelled.</summary>
    public async Task StartAsync(CancellationToken cancel)
    {
        // Under an id of the user's there may be another job, which only submitting tells.
        JobStatus? job = _how.Id is null ? await FindAsync(cancel) : null;
        if (job is null or { State: JobState.Failed or JobState.Cancelled })
        {
            job = await SubmitAsync(job?.Priority ?? _how.Priority, cancel);
        }

        if (job.State is JobState.Failed or JobState.Cancelled)
        {
            await _farm.ControlAsync(Id, JobAction.Retry, cancel);
        }

        if (_how.Priority != 0 && job.Priority != _how.Priority && job.State != JobState.Done)
        {
            await _farm.PrioritizeAsync(Id, _how.Priority, cancel);
        }
    }

    private async Task<JobStatus> SubmitAsync(int priority, CancellationToken cancel)
    {
        SceneUpload upload = RecipeBundler.Bundle(_drawer, _clips.First, _clips.End, _file.Files, cancel);
        var request = new JobRequest(upload.Scene, null, priority) { Path = _file.Recipe.FileName, Clips = _clips };
        try
        {
            return await _farm.SubmitAsync(Id, upload, request, cancel);
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.WrongScene)
        {
            throw new InputException(refusal.Message, refusal);
        }
    }

    private async Task<JobStatus?> FindAsync(CancellationToken cancel)
    {
        try
        {
            return await _farm.JobAsync(Id, cancel);
        }
        catch (FarmRefusalException refusal) when (refusal.Code == ProblemCodes.NoSuchJob)
        {
            return null;
        }
    }

    /// <summary>Files count by their sizes and times, which spares reading a whole corpus to find its job.</summary>
    private string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(string text) => hash.AppendData(Encoding.UTF8.GetBytes($"{text}\n"));
        Add($"{Acoustics.Engine.Version} {_clips} {Path.GetFileName(_file.Recipe.FileName)} {_file.Recipe.Text}");
        hash.AppendData(_drawer.Corpus.ToBytes());
        foreach (string name in _drawer.FileNames.Where(name => !name.Contains('\0')))
        {
            var file = new FileInfo(Path.Combine(_file.Files.Folder, name.Replace('\\', '/')));
            Add(file.Exists ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}" : "");
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }
}
