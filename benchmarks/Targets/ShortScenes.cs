namespace RenderFarm.Benchmarks.Targets;

internal static class ShortScenes
{
    public static IEnumerable<Row> One(Bench bench)
    {
        string scene = bench.Scenes.Hall(1, sources: 1);
        string tool = InstallTool(bench);
        double[] seconds = Bench.Medians(
            () => bench.Render(scene).CpuSeconds,
            () => bench.Run([tool, "render", scene, "-o", "out.wav", "--threads", "1"]).CpuSeconds,
            () => bench.Render(scene, Environment.ProcessorCount).WallSeconds);
        yield return new Row(
            "A scene of 1 s",
            $"{seconds[0]:0.00} CPU s, and {seconds[1]:0.00} from the tool; {seconds[2]:0.00} s to the file",
            "0.25 CPU s");
    }

    /// <summary>
    /// Set-up is whatever a thousand scenes, each in a room of its own, cost beyond one scene that is as long as all of them.
    /// </summary>
    public static IEnumerable<Row> Thousand(Bench bench)
    {
        const int Count = 1000, Seconds = 5;
        var random = new Random(1);
        string Scene(int seconds, double size, string folder) => bench.Scenes.Write(
            seconds,
            $"shoebox: [{7 + (6 * size)}, {6 + (4 * size)}, {3 + (2 * size)}]",
            "[3.3, 2.9, 1.6]",
            ["trajectory: {circle: {center: [3.3, 2.9, 1.7], radius: 2, speed: 1.5}}"],
            folder);
        for (int i = 0; i < Count; i++)
        {
            Scene(Seconds, random.NextDouble(), "batch");
        }

        (Usage many, Usage whole) = (bench.Render("batch", output: "results/"), bench.Render(Scene(Count * Seconds, 0.5, "")));
        Directory.Delete(Path.Combine(bench.Folder, "results"), recursive: true);
        yield return new Row(
            "1,000 scenes of 5 s",
            $"{many.CpuSeconds:0} CPU s, of which set-up is {100 * (1 - (whole.CpuSeconds / many.CpuSeconds)):0}%; "
            + $"{many.PeakMegabytes:0} MB",
            "under 25%");
    }

    private static string InstallTool(Bench bench)
    {
        bench.Run(["dotnet", "pack", Path.GetFullPath("src/Cli"), "-c", "Release", "-o", "packages"]);
        bench.Run(["dotnet", "tool", "install", "RenderFarm", "--tool-path", "tool", "--source", "packages"]);
        return Path.Combine(bench.Folder, "tool", "renderfarm");
    }
}
