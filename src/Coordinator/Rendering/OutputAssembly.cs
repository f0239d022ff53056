using System.Collections.Concurrent;
using RenderFarm.Client.Bundles;
using RenderFarm.Client.Contracts;
using RenderFarm.Coordinator.Scheduling;
using RenderFarm.Formats.Audio;
using RenderFarm.Jobs;
using RenderFarm.Shared;
using RenderFarm.Shared.Messages;
using RenderFarm.Storage;

namespace RenderFarm.Coordinator.Rendering;

/// <summary>
/// Writes one job's output to scratch files on a thread of its own, and stores them when they are whole. Nothing here is
/// durable: after a crash, assembly starts again from the parts.
/// </summary>
internal sealed class OutputAssembly : IDisposable
{
    /// <summary>Segments fetched at once, so that a bucket's latency is not paid for each in turn.</summary>
    private const int SegmentsPerFetch = 8;

    private readonly BlockingCollection<AssemblyStep> _steps = [];
    private readonly CancellationTokenSource _abandoned = new();
    private readonly FarmStore _store;
    private readonly StoreOutage _outage;
    private readonly SceneBundleReader _scenes;
    private readonly string _scratchFolder;
    private readonly List<FileStream> _files = [];
    private Assembler? _assembler;

    public OutputAssembly(
        FarmStore store, StoreOutage outage, SceneBundleReader scenes, string scratchFolder, Action<AssemblyOutcome> report)
    {
        _store = store;
        _outage = outage;
        _scenes = scenes;
        _scratchFolder = scratchFolder;
        new Thread(() => Work(report)) { IsBackground = true, Name = "assembly" }.Start();
    }

    private int NextSegment => _assembler?.NextSegment ?? 0;

    public void Add(AssemblyStep step) => _steps.Add(step);

    /// <summary>Stops after the current segment, and removes the scratch files.</summary>
    public void Dispose()
    {
        _steps.CompleteAdding();
        _abandoned.Cancel();
    }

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
                outcome = new AssemblyOutcome(step.Assembly, NextSegment, Fault: Fault.Of(ScratchDisk.AsFull(error) ?? error));
            }

            // On a full disk, the journal needs this room to record the failure.
            if (outcome is { Result: not null } or { Fault.Kind: not FaultKind.PartLost })
            {
                RemoveFiles();
            }

            report(outcome);
        }

        RemoveFiles();
    }

    private void RemoveFiles()
    {
        _assembler?.Dispose();
        _files.ForEach(file => file.Dispose());
    }

    private FileStream NewFile(string path)
    {
        _files.Add(ScratchDisk.NewFile(_scratchFolder));
        return _files[^1];
    }

    private JobResult? Append(AssemblyStep step)
    {
        var destination = new JobDestination(NewFile) { Scratch = () => ScratchDisk.NewFile(_scratchFolder) };
        _assembler ??= new Assembler(Wait(RetryAsync(() => Task.FromResult(_scenes.Read(step.Scene)))), step.Run.Plan, destination);
        foreach (BlobId[][] segments in step.Segments.Chunk(SegmentsPerFetch))
        {
            AppendSegments(_assembler, BlobScope.Parts(step.Run.Id), segments);
        }

        return NextSegment == step.Run.Plan.Segments ? Wait(StoreAsync(step.Run.Id, _assembler.Finish(_abandoned.Token))) : null;
    }

    private void AppendSegments(Assembler assembler, BlobScope scope, BlobId[][] segments)
    {
        Task<Stream>[][] opening = Array.ConvertAll(segments, blobs => Array.ConvertAll(
            blobs, blob => RetryAsync(() => _store.OpenAsync(new BlobKey(scope, blob), _abandoned.Token))));
        Task<Stream>[] all = [.. opening.SelectMany(parts => parts)];
        ((Task)Task.WhenAll(all)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        using DisposableList<Stream> opened = [.. all.Where(part => part.IsCompletedSuccessfully).Select(Wait)];
        foreach (Task<Stream>[] parts in opening)
        {
            // All of a segment's parts are verified before any is read, so a lost one leaves the file as it was.
            _abandoned.Token.ThrowIfCancellationRequested();
            assembler.Append(Array.ConvertAll(parts, Wait));
        }
    }

    private Task<T> RetryAsync<T>(Func<Task<T>> call) => _outage.RetryAsync(call, _abandoned.Token);

    private async Task<JobResult> StoreAsync(Guid run, IReadOnlyList<RenderedFile> rendered)
    {
        List<ResultFile> stored = [];
        foreach (((string path, OutputSummary summary), FileStream file) in rendered.Zip(_files))
        {
            BlobId id = await BlobId.OfAsync(file, _abandoned.Token);
            await _outage.RetryAsync(
                () => _store.WriteAsync(new BlobKey(BlobScope.Result(run), id), file, _abandoned.Token), _abandoned.Token);
            stored.Add(new ResultFile(path, id, file.Length, summary.Channels, summary.Peak, summary.NormalizeGain));
        }

        OutputSummary first = rendered[0].Summary;
        return new JobResult(stored[0].Sha256, stored[0].Bytes, first.Frames, first.Channels, first.SampleRate, first.Peak)
        {
            NormalizeGain = first.NormalizeGain,
            SourceGains = first.SourceGains,
            Files = stored[0].Path == "" ? null : stored,
        };
    }
}
