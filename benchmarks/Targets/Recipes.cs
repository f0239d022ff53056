namespace RenderFarm.Benchmarks.Targets;

/// <summary>What a farm adds to the cost of a clip, and whether memory grows with their number.</summary>
internal static class Recipes
{
    private const int FewClips = 200;
    private const int ManyClips = 1200;

    private const string SecondInARoom = """
        scene:
          sampleRate: 16000
          duration: 1
          room: {shoebox: [{uniform: [5, 10]}, {uniform: [4, 8]}, 3], reverb: {rt60: {uniform: [0.2, 0.6]}}}
          listener: {position: {anywhere: {margin: 1}}}
          sources: [{signal: noise, gain: -40, position: {anywhere: {margin: 0.5}}}]
        """;

    /// <summary>As cheap as a clip can be, since only their number matters.</summary>
    private const string ClickOutdoors = """
        scene:
          sampleRate: 8000
          duration: 0.05
          air: {absorption: false}
          sources: [{signal: noise, gain: -20, position: [{uniform: [1, 3]}, 0, 0]}]
          output: {layout: omni}
        """;

    public static IEnumerable<Row> Measure(Bench bench) => [Overhead(bench), Memory(bench, 10_000), Memory(bench, 100_000)];

    private static Row Overhead(Bench bench)
    {
        using var farm = new LoopbackFarm(bench);
        double[] CpuSeconds(int clips, int seed)
        {
            string recipe = Write(bench, SecondInARoom, clips, seed);
            double local = bench.Render(recipe, output: $"local{seed}").CpuSeconds;
            (double coordinator, double all) = (farm.CoordinatorCpuSeconds, farm.AllCpuSeconds);
            double client = farm.Submit(recipe, "-o", $"farm{seed}").CpuSeconds;
            return [local, farm.CoordinatorCpuSeconds - coordinator, farm.AllCpuSeconds - all + client];
        }

        // The first job pays for compiling the farm's code.
        CpuSeconds(FewClips, seed: 1);
        double[] each = [.. CpuSeconds(FewClips, seed: 2).Zip(CpuSeconds(ManyClips, seed: 3), (few, many) => many - few)];
        return new Row(
            "Each further clip of 1 s on a farm",
            $"the coordinator {each[1] / each[0]:0.00} times the {1000 * each[0] / (ManyClips - FewClips):0} CPU ms of `render`; "
            + $"all processes {each[2] / each[0]:0.00} times",
            "at most 0.25; 1.75");
    }

    private static Row Memory(Bench bench, int clips)
    {
        using var farm = new LoopbackFarm(bench);
        Usage client = farm.Submit(Write(bench, ClickOutdoors, clips, seed: 1), "-o", $"clicks{clips}", "--shard-size", "1000");
        return new Row(
            $"{clips:N0} tiny clips on a farm",
            $"{farm.PeakMegabytes} MB in the largest server, and {client.PeakMegabytes:0} in the client",
            "the same for any number");
    }

    private static string Write(Bench bench, string scene, int clips, int seed)
    {
        string path = Path.Combine(bench.Folder, $"recipe-{clips}-{seed}.yaml");
        File.WriteAllText(path, $"count: {clips}\nseed: {seed}\n{scene}");
        return path;
    }
}
