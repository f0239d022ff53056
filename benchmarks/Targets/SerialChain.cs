using System.Diagnostics;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;
using RenderFarm.Jobs;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>The two steps that no number of nodes can share, and which so set a farm's ceiling. Parts are in memory.</summary>
internal static class SerialChain
{
    private const int Seconds = 300;

    public static IEnumerable<Row> Measure(Bench bench)
    {
        string path = bench.Scenes.Hall(Seconds, sources: 1, order: 1);
        using var files = DiskSceneFiles.Beside(path);
        Scene scene = SceneReader.Read(File.ReadAllText(path), path, files);
        JobPlan plan = JobPlanner.Plan(scene, null);
        var executor = new TaskExecutor(scene, plan);
        TaskId[] tasks = [.. Enumerable.Range(0, plan.Segments).SelectMany(plan.TasksOf)];
        Dictionary<PartId, MemoryStream> parts = tasks.SelectMany(plan.OutputsOf).ToDictionary(part => part, _ => new MemoryStream());
        Stream[] Rewound(IEnumerable<PartId> ids) =>
            [.. ids.Select(id => parts[id]).Where(stream => stream.Seek(0, SeekOrigin.Begin) == 0)];
        void Run(TaskKind kind)
        {
            foreach (TaskId task in tasks.Where(task => task.Kind == kind))
            {
                executor.Run(task, Rewound(plan.InputsOf(task)), Rewound(plan.OutputsOf(task)), CancellationToken.None);
            }
        }

        void Assemble()
        {
            using FileStream output = File.Create(Path.Combine(bench.Folder, "assembled.wav"));
            using var assembler = new Assembler(scene, plan, JobDestination.Of(output));
            while (assembler.NextSegment < plan.Segments)
            {
                assembler.Append(Rewound(plan.AssemblyInputsOf(assembler.NextSegment)));
            }

            assembler.Finish(CancellationToken.None);
        }

        Run(TaskKind.Early);
        Run(TaskKind.Late);
        double[] speeds = Bench.Medians(() => Speed(() => Run(TaskKind.Late)), () => Speed(Assemble));
        yield return new Row("Late tasks", $"{speeds[0]:N0} times real time", "1,000");
        yield return new Row("Assembly", $"{speeds[1]:N0} times real time", "1,000");
    }

    private static double Speed(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return Seconds / clock.Elapsed.TotalSeconds;
    }
}
