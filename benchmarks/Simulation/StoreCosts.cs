using RenderFarm.Acoustics.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Shared;
using RenderFarm.Simulator;
using RenderFarm.Storage;
using RenderFarm.Storage.Folders;

namespace RenderFarm.Benchmarks.Simulation;

/// <summary>What the coordinator's real store takes on one core, hashing included. Parts stay in the page cache.</summary>
/// <param name="AppendSeconds">To verify one segment's parts and add them to the output file.</param>
/// <param name="FinishSeconds">One segment's share of completing, hashing and storing that file.</param>
internal sealed record StoreCosts(BlobCost Write, BlobCost Read, double AppendSeconds, double FinishSeconds)
{
    private const int LargeBlobBytes = 2 << 20;

    /// <param name="sample">A short scene with one group, cut as the simulated one is. Assembly does not depend on the sources.</param>
    public static StoreCosts Measure(string folder, Scene sample, JobPlan plan)
    {
        var store = new FolderBlobStore(Path.Combine(folder, "store"));
        BlobScope scope = BlobScope.Parts(Guid.NewGuid());
        BlobKey KeyOf(byte[] blob) => new(scope, BlobId.Of(blob));
        void Put(BlobKey key, byte[] blob) => store.WriteAsync(key, new MemoryStream(blob), CancellationToken.None).Wait();
        double WriteSeconds(byte[] blob)
        {
            // The farm adds a new file to a folder that exists; replacing a file would cost more.
            BlobKey key = KeyOf(blob);
            store.DeleteAsync(scope, CancellationToken.None).Wait();
            Put(KeyOf([]), []);
            return Timing.CpuSecondsOf(() => Put(key, blob));
        }

        double ReadSeconds(byte[] blob)
        {
            BlobKey key = KeyOf(blob);
            WriteSeconds(blob);
            return Timing.CpuSecondsOf(() => store.ReadAsync(key, Stream.Null, CancellationToken.None).Wait());
        }

        (BlobCost write, BlobCost read) = (Fit(WriteSeconds), Fit(ReadSeconds));

        var executor = new TaskExecutor(sample, plan);
        Dictionary<PartId, BlobKey> parts = [];
        DisposableList<Stream> Open(IEnumerable<PartId> ids) =>
            [.. ids.Select(id => store.OpenAsync(parts[id], CancellationToken.None).Result)];
        foreach (TaskId task in Enumerable.Range(0, plan.Segments).SelectMany(plan.TasksOf))
        {
            using DisposableList<Stream> inputs = Open(plan.InputsOf(task));
            MemoryStream[] outputs = [.. plan.OutputsOf(task).Select(_ => new MemoryStream())];
            executor.Run(task, inputs, outputs, CancellationToken.None);
            foreach ((PartId part, byte[] blob) in plan.OutputsOf(task).Zip(outputs.Select(output => output.ToArray())))
            {
                parts[part] = KeyOf(blob);
                Put(parts[part], blob);
            }
        }

        FileStream? file = null;
        Assembler? assembler = null;
        void Append()
        {
            file = new FileStream(
                Path.Combine(folder, $"{Guid.NewGuid():N}.wav"),
                FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
            assembler = new Assembler(sample, plan, JobDestination.Of(file));
            while (assembler.NextSegment < plan.Segments)
            {
                using DisposableList<Stream> inputs = Open(plan.AssemblyInputsOf(assembler.NextSegment));
                assembler.Append(inputs);
            }
        }

        void Finish()
        {
            using FileStream whole = file!;
            assembler!.Finish(CancellationToken.None);
            var key = new BlobKey(BlobScope.Result(Guid.NewGuid()), BlobId.OfAsync(whole, CancellationToken.None).Result);
            store.WriteAsync(key, whole, CancellationToken.None).Wait();
        }

        double[] seconds = Bench.Medians(() => Timing.CpuSecondsOf(Append), () => Timing.SecondsOf(Finish));
        return new StoreCosts(write, read, seconds[0] / plan.Segments, seconds[1] / plan.Segments);
    }

    private static BlobCost Fit(Func<byte[], double> secondsFor)
    {
        byte[] large = new byte[LargeBlobBytes];
        double each = Timing.Typical(() => secondsFor([0]));
        return new BlobCost(each, (Timing.Typical(() => secondsFor(large)) - each) / LargeBlobBytes);
    }
}
