using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;
using RenderFarm.Simulator;

namespace RenderFarm.Benchmarks.Simulation;

/// <summary>An hour of a thousand moving sources on farms that one machine cannot hold, simulated from costs measured on it.</summary>
internal static class LargeFarm
{
    private const int Seconds = 3600;
    private const int Sources = 1000;
    private const int AssemblySampleSeconds = 120;

    /// <summary>Long enough for every node to have joined.</summary>
    private const double SubmittedAtSeconds = 2;

    private static readonly int[] NodeCounts = [10, 100, 1000];

    public static IEnumerable<Row> Measure(Bench bench)
    {
        string path = bench.Scenes.Hall(Seconds, Sources), samplePath = bench.Scenes.Hall(AssemblySampleSeconds, sources: 1);
        using DiskSceneFiles files = DiskSceneFiles.Beside(path);
        Scene Read(string scenePath) => SceneReader.Read(File.ReadAllText(scenePath), scenePath, files);
        Scene scene = Read(path);
        Scene sample = Read(samplePath);
        JobPlan plan = JobPlanner.Plan(scene, null);

        StoreCosts store =
            StoreCosts.Measure(bench.Folder, sample, JobPlanner.Plan(sample, null) with { BlocksPerSegment = plan.BlocksPerSegment });
        double journalSeconds = JournalCost.MeasureSeconds(bench.Folder);
        double prepareSeconds = Bench.Medians(() => Timing.SecondsOf(() => Renderer.For(Read(path))))[0];
        long sceneBytes = Directory.GetFiles(bench.Folder, "noise*.wav").Append(path).Sum(file => new FileInfo(file).Length);
        yield return new Row("Simulated farm: assumed", Assumed.Description);
        yield return new Row("A blob in the store", $"write {store.Write}; read {store.Read}");
        yield return new Row("A journal write", $"{1000 * journalSeconds:F2} ms");
        yield return new Row(
            "Assembling a segment", $"{1000 * store.AppendSeconds:F1} ms, then {1000 * store.FinishSeconds:F1} ms to store");
        yield return new Row("A node's start", $"{1e-6 * sceneBytes:F0} MB to fetch, {prepareSeconds:F2} s to prepare");

        TaskCosts tasks = TaskCosts.Measure(scene, plan);
        yield return new Row($"{plan.TaskCount:N0} tasks in {plan.Groups} groups", Describe(tasks));

        double segmentSeconds = (double)Seconds * plan.BlocksPerSegment / plan.Blocks;
        yield return new Row(
            $"The serial steps, for a segment of {segmentSeconds:F2} s",
            $"late {segmentSeconds / tasks.Seconds[TaskKind.Late]:N0} times real time; "
            + $"assembly from the store {segmentSeconds / store.AppendSeconds:N0}, "
            + $"and {segmentSeconds / (store.AppendSeconds + store.FinishSeconds):N0} with storing the result");

        var model = new FarmModel
        {
            TaskSeconds = kind => tasks.Seconds[kind],
            PartBytes = kind => tasks.Parts[kind].Length,
            SceneBytes = sceneBytes,
            PrepareSeconds = prepareSeconds,
            BlobWrite = store.Write,
            BlobRead = store.Read,
            AppendSeconds = store.AppendSeconds,
            FinishSeconds = store.FinishSeconds,
            JournalSeconds = journalSeconds,
            TimeScheduler = Timing.CpuSecondsOf,
            TaskSpread = Assumed.TaskSpread,
            ThreadsPerNode = Assumed.ThreadsPerNode,
            StoreCores = Assumed.StoreCores,
            OneWaySeconds = Assumed.OneWaySeconds,
            NodeGigabitsPerSecond = Assumed.NodeGigabitsPerSecond,
            CoordinatorGigabitsPerSecond = Assumed.CoordinatorGigabitsPerSecond,
        };
        foreach (int nodes in NodeCounts)
        {
            yield return new Row($"{nodes:N0} simulated nodes", Simulate(plan, model, nodes));
        }
    }

    private static string Describe(TaskCosts tasks) =>
        string.Join(", ", tasks.Seconds.Select(task => $"{task.Key} {1000 * task.Value:N1} ms")) + "; "
        + string.Join(", ", tasks.Parts.Select(part => $"{part.Key} {1e-6 * part.Value.Length:F2} MB"));

    private static string Simulate(JobPlan plan, FarmModel model, int nodeCount)
    {
        var farm = new SimulatedFarm(model, nodeCount, seed: nodeCount);
        SimulatedCoordinator coordinator = farm.Coordinator;
        var log = new LeaseLog(farm.Time);
        coordinator.Committed += log.Add;
        farm.Time.RunUntil(() => farm.Time.Seconds >= SubmittedAtSeconds);
        farm.Submit("job", plan);
        farm.RunToTheEnd(limitSeconds: 10 * Seconds);

        // Mixing and copies of stragglers are the farm's own overhead, so only each early task, once, counts as work.
        double wallSeconds = farm.Time.Seconds - SubmittedAtSeconds;
        double workSeconds = model.TaskSeconds(TaskKind.Early) * plan.Groups * plan.Blocks / plan.BlocksPerSegment;
        double idealSeconds = workSeconds / (nodeCount * Assumed.ThreadsPerNode);
        (string Name, double Seconds)[] loads =
        [
            ("render threads", idealSeconds),
            ("coordinator's link", Math.Max(farm.Network.LinkIn.BusySeconds, farm.Network.LinkOut.BusySeconds)),
            ("store's cores", farm.Network.StoreCores.BusySeconds),
            ("scheduler and journal", coordinator.SchedulerSeconds + coordinator.JournalSeconds),
            ("assembly", coordinator.AssemblySeconds),

            // At the pace of its quickest tenth, the chain is not charged for waiting on the resources above.
            ("late chain", plan.Segments * log.LateSeconds.Order().ElementAt(log.LateSeconds.Count / 10)),
        ];
        loads = [.. loads.OrderByDescending(load => load.Seconds)];
        return $"{100 * idealSeconds / wallSeconds:F0}% efficient, {wallSeconds:N0} s, limited by the {loads[0].Name}. "
            + $"Busy: {string.Join(", ", loads.Select(load => $"{load.Name} {load.Seconds:N0} s"))}. "
            + $"The late chain with its waiting: {log.LateSeconds.Sum():N0} s. "
            + $"{log.Leases.Count - plan.TaskCount:N0} copies of stragglers. "
            + $"Scheduler {1e6 * coordinator.SchedulerSeconds / coordinator.Messages:N0} us a message";
    }
}
