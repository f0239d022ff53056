using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;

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
        (Scene scene, Scene sample) = (Read(path), Read(samplePath));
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

        var costs = new FarmCosts(TaskCosts.Measure(scene, plan), store, journalSeconds, sceneBytes, prepareSeconds);
        yield return new Row($"{plan.TaskCount:N0} tasks in {plan.Groups} groups", Describe(costs.Tasks));
        foreach (int nodes in NodeCounts)
        {
            yield return new Row($"{nodes:N0} simulated nodes", Simulate(plan, costs, nodes));
        }
    }

    private static string Describe(TaskCosts tasks) =>
        string.Join(", ", tasks.Seconds.Select(task => $"{task.Key} {1000 * task.Value:N1} ms")) + "; "
        + string.Join(", ", tasks.Parts.Select(part => $"{part.Key} {1e-6 * part.Value.Length:F2} MB"));

    private static string Simulate(JobPlan plan, FarmCosts costs, int nodeCount)
    {
        (var time, var random) = (new Timeline(), new Random(nodeCount));
        Dictionary<Guid, SimulatedNode> nodes = [];
        var coordinator = new SimulatedCoordinator(time, costs, (node, orders) => nodes[node].Apply(orders));
        while (nodes.Count < nodeCount)
        {
            var node = new SimulatedNode(time, costs, coordinator, random);
            nodes.Add(node.Id, node);
            node.Start();
        }

        time.After(SubmittedAtSeconds, () => coordinator.Submit(plan, Seconds));
        time.RunUntil(() => coordinator.IsDone);

        // Mixing and copies of stragglers are the farm's own overhead, so only each early task, once, counts as work.
        double wallSeconds = time.Seconds - SubmittedAtSeconds;
        double workSeconds = costs.Tasks.Seconds[TaskKind.Early] * plan.Groups * plan.Blocks / plan.BlocksPerSegment;
        double idealSeconds = workSeconds / (nodeCount * Assumed.ThreadsPerNode);
        (string Name, double Seconds)[] loads =
        [
            ("render threads", idealSeconds),
            ("coordinator's link", Math.Max(coordinator.LinkIn.BusySeconds, coordinator.LinkOut.BusySeconds)),
            ("store's cores", coordinator.StoreCores.BusySeconds),
            ("scheduler and journal", coordinator.SchedulerSeconds + coordinator.JournalSeconds),
            ("assembly", coordinator.AssemblySeconds),

            // At the pace of its quickest tenth, the chain is not charged for waiting on the resources above.
            ("late chain", plan.Segments * coordinator.LateSeconds.Order().ElementAt(coordinator.LateSeconds.Count / 10)),
        ];
        loads = [.. loads.OrderByDescending(load => load.Seconds)];
        return $"{100 * idealSeconds / wallSeconds:F0}% efficient, {wallSeconds:N0} s, limited by the {loads[0].Name}. "
            + $"Busy: {string.Join(", ", loads.Select(load => $"{load.Name} {load.Seconds:N0} s"))}. "
            + $"The late chain with its waiting: {coordinator.LateSeconds.Sum():N0} s. "
            + $"{coordinator.Leases.Count - plan.TaskCount:N0} copies of stragglers. "
            + $"Scheduler {1e6 * coordinator.SchedulerSeconds / coordinator.Messages:N0} us a message";
    }
}
