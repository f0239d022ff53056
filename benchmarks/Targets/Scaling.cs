namespace RenderFarm.Benchmarks.Targets;

internal static class Scaling
{
    public static IEnumerable<Row> Growth(Bench bench)
    {
        Usage usual = bench.Render(bench.Scenes.Hall(20));
        foreach ((string what, string scene) in new[] { ("duration", bench.Scenes.Hall(200)),
            ("sources", bench.Scenes.Hall(20, sources: 80)) })
        {
            Usage larger = bench.Render(scene);
            yield return new Row(
                $"10 times the {what}",
                $"{larger.CpuSeconds / usual.CpuSeconds:0.0} times the time; {larger.PeakMegabytes:0} MB against {usual.PeakMegabytes:0}",
                "at most 11; under 500 MB");
        }
    }

    public static IEnumerable<Row> Threads(Bench bench)
    {
        (string half, string whole) = (bench.Scenes.Hall(30), bench.Scenes.Hall(60));
        double TwoProcesses()
        {
            Task<Usage> other = Task.Run(() => bench.Render(half, output: "other.wav"));
            return Math.Max(bench.Render(half).WallSeconds, other.Result.WallSeconds);
        }

        double[] seconds = Bench.Medians(TwoProcesses, () => bench.Render(whole, threads: 2).WallSeconds);
        yield return new Row("Two threads", $"{100 * seconds[0] / seconds[1]:0}% of two processes", "over 90%");
    }
}
