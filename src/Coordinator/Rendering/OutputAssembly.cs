using System.Collections.Concurrent;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Coordinator.Storage;
using RenderFarm.Formats.Audio;
using RenderFarm.Shared;
using RenderFarm.Shared.Api;
using RenderFarm.Shared.Blobs;
using RenderFarm.Shared.Freezing;
using RenderFarm.Shared.Jobs;
using RenderFarm.Shared.Messages;

namespace RenderFarm.Coordinator.Rendering;

/// <summary>
/// Writes one job's output to a scratch file on a thread of its own, and stores it when it is whole. Nothing here is
/// durable: after a crash, assembly starts again from the parts.
/// </summary>
internal sealed class OutputAssembly : IDisposable
{
    private readonly BlockingCollection<AssemblyStep> _steps = [];
    private readonly FolderBlobStore _store;
    private readonly SceneThawer _scenes;
    private readonly string _scratchPath;
    private FileStream? _file;
    private Assembler? _assembler;

    public OutputAssembly(FolderBlobStore store, SceneThawer scenes, string scratchFolder, Action<AssemblyOutcome> report)
    {
        (_store, _scenes, _scratchPath) = (store, scenes, Path.Combine(scratchFolder, $"{Guid.NewGuid():N}.wav"));
        new Thread(() => Work(report)) { IsBackground = true, Name = "assembly" }.Start();
    }

    private int NextSegment => _assembler?.NextSegment ?? 0;

    public void Add(AssemblyStep step) => _steps.Add(step);

    /// <summary>Stops after the current segment, and removes the scratch file.</summary>
    public void Dispose() => _steps.CompleteAdding();

    private static T Wait<T>(Task<T> task) => task.GetAwaiter().GetResult();

    private void Work(Action<AssemblyOutcome> report)
    {
        foreach (AssemblyStep step in _steps.GetConsumingEnumerable())
        {
            AssemblyOutcome outcome;
            try
            {
                JobResult? result = Append(step);
                outcome = new AssemblyOutcome(step.Assembly, NextSegment, result);
            }
            catch (Exception error)
            {
                Exception cause = FolderBlobStore.IsDiskFull(error) ? new StoreFullException("The coordinator's disk is full.") : error;
                outcome = new AssemblyOutcome(step.Assembly, NextSegment, Fault: Fault.Of(cause));
            }

            // On a full disk, the journal needs this room to record the failure.
            if (outcome is { Result: not null } or { Fault.Kind: not FaultKind.PartLost })
            {
                _file?.Dispose();
            }

            report(outcome);
        }

        _file?.Dispose();
    }

    private JobResult? Append(AssemblyStep step)
    {
        // Unbuffered, so that closing it cannot fail.
        _file ??= new FileStream(
            _scratchPath, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        _assembler ??= new Assembler(_scenes.Thaw(step.Scene), step.Run.Plan, _file);
        foreach (BlobId[] blobs in step.Segments.TakeWhile(_ => !_steps.IsAddingCompleted))
        {
            // All are verified before any is read, so a lost part leaves the file as it was.
            using DisposableList<Stream> parts = [];
            foreach (BlobId blob in blobs)
            {
                parts.Add(Wait(_store.OpenAsync(new BlobKey(BlobScope.Parts(step.Run.Id), blob), CancellationToken.None)));
            }

            _assembler.Append(parts);
        }

        return NextSegment == step.Run.Plan.Segments ? Wait(StoreAsync(step.Run.Id, _assembler.Finish(), _file)) : null;
    }

    private async Task<JobResult> StoreAsync(Guid run, OutputSummary summary, FileStream file)
    {
        BlobId id = await BlobId.OfAsync(file, CancellationToken.None);
        await _store.WriteAsync(new BlobKey(BlobScope.Result(run), id), file, CancellationToken.None);
        return new JobResult(id, file.Length, summary.Frames, summary.Channels, summary.SampleRate, summary.Peak);
    }
}
