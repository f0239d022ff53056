namespace RenderFarm.Benchmarks.Targets;

/// <summary>What the stems of a separation data set cost beside its mixture.</summary>
internal static class SeveralOutputs
{
    private const string Ring = "microphones: {circle: {count: 6, radius: 0.1}}";

    private const string Still = "position: {azimuth: AZIMUTH, distance: 1.5}";
    private const string Moving = "trajectory: {circle: {center: [4, 3, 1.6], radius: 1.5, speed: 1, startAzimuth: AZIMUTH}}";

    public static IEnumerable<Row> Measure(Bench bench)
    {
        yield return Stems(bench, "walking, 60 s", Moving, 60);
        yield return Stems(bench, "still, 10 s", Still, 10);
        yield return Stems(bench, "still, 600 s", Still, 600);
    }

    private static Row Stems(Bench bench, string name, string place, double seconds)
    {
        Func<double> CpuSeconds(string file, string outputs)
        {
            IEnumerable<string> talkers = Enumerable.Range(0, 2).Select(i =>
                $"{{audio: noise{i}.wav, loop: true, gain: -20, {place.Replace("AZIMUTH", $"{130 * i}", StringComparison.Ordinal)}}}");
            File.WriteAllText(Path.Combine(bench.Folder, file), $$"""
                sampleRate: 16000
                duration: {{seconds}}
                room: {shoebox: [8, 6, 3], reverb: {rt60: 0.4} }
                listener: {position: [4, 3, 1.4]}
                sources: [{{string.Join(", ", talkers)}}]
                outputs: {mix: { {{Ring}} }, {{outputs}} }
                """);
            return () => bench.Render(file, output: "stems").CpuSeconds;
        }

        double[] costs = Bench.Medians(
            CpuSeconds("mix.yaml", ""),
            CpuSeconds("stems.yaml", $"whole: {{{Ring}, each: source}}, early: {{{Ring}, each: source, part: early}}"));
        return new Row(
            $"A mix with the whole and early stems of two talkers, {name}",
            $"{costs[1] / costs[0]:0.00} times the {costs[0]:0.0} CPU s of the mix",
            "under 2");
    }
}
