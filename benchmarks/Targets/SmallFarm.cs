namespace RenderFarm.Benchmarks.Targets;

/// <summary>A coordinator and two one-thread nodes on loopback, against two threads with no farm.</summary>
internal static class SmallFarm
{
    public static IEnumerable<Row> Measure(Bench bench)
    {
        string scene = bench.Scenes.Hall(960);
        Usage local = bench.Render(scene, threads: 2, "local.wav");
        using var farm = new LoopbackFarm(bench);

        // On these same two cores, a fresh farm's first job also pays for its three processes' just-in-time compilation.
        Row Job(string which)
        {
            Usage client = farm.Submit(scene, "-o", "farm.wav");
            string bits = bench.SameBytes("local.wav", "farm.wav") ? "the same bits" : "OTHER BITS";
            return new Row(
                $"A coordinator and two nodes, {which} job",
                $"{client.WallSeconds / local.WallSeconds:0.00} times the {local.WallSeconds:0} s of two threads; "
                + $"{farm.PeakMegabytes} MB; {bits}",
                "at most 1.2");
        }

        return [Job("first"), Job("second")];
    }
}
