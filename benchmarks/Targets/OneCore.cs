using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Benchmarks.Peers;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>Whole-process CPU time on one thread, beside the peers.</summary>
internal static class OneCore
{
    public static IEnumerable<Row> Moving(Bench bench)
    {
        int[] widths = [.. VectorWidth.Available];
        (string eight, string many) = (bench.Scenes.Hall(60), bench.Scenes.Hall(15, sources: 64));
        string turning = bench.Scenes.HallWithTurningListener(60);
        double[] rates = Bench.Medians(
        [
            () => Csound.PathSecondsPerCpuSecond(bench),
            OpenAl.PathSecondsPerCpuSecond,
            () => Scenes.Paths * 64 * 15 / bench.Render(many).CpuSeconds,
            () => Scenes.Paths * 8 * 60 / bench.Render(turning).CpuSeconds,
            .. widths.Select(bits => (Func<double>)(() => Scenes.Paths * 8 * 60 / bench.Render(eight, 1, $"{bits}.wav", bits).CpuSeconds)),
        ]);

        yield return new Row("Csound", $"{rates[0]:N0} path-s per CPU s");
        yield return new Row("OpenAL Soft", $"{rates[1]:N0} path-s per CPU s");
        foreach ((int bits, double rate) in widths.Zip(rates[4..]))
        {
            string agreement = bits == widths[0] ? "" : bench.SameBytes($"{bits}.wav", $"{widths[0]}.wav")
                ? "; the same bits"
                : "; OTHER BITS";
            yield return new Row(
                $"8 moving sources, {bits}-bit", $"{rate:N0}: {rate / rates[0]:0} times Csound{agreement}",
                bits switch { 512 => "80", 256 => "55", _ => "" });
        }

        yield return new Row(
            "The same, with a listener who walks and looks round",
            $"{rates[3]:N0}: {rates[3] / rates[0]:0} times Csound",
            widths[0] == 512 ? "60" : "40");
        yield return new Row("64 moving sources", $"{rates[4] / rates[2]:0.00} times the CPU for each path of 8", "at most 1");
    }

    public static IEnumerable<Row> Still(Bench bench)
    {
        const int Seconds = 600;
        (int Sources, string Target)[] cases = [(1, "1"), (8, "3"), (40, "4")];
        Func<double> RateOf(int sources)
        {
            string scene = bench.Scenes.Hall(Seconds, sources, moving: false);
            return () => sources * Seconds / bench.Render(scene).CpuSeconds;
        }

        double[] rates = Bench.Medians([() => Ffmpeg.SourceSecondsPerCpuSecond(bench, Seconds), .. cases.Select(c => RateOf(c.Sources))]);
        yield return new Row("ffmpeg", $"{rates[0]:N0} source-s per CPU s");
        foreach (((int sources, string target), double rate) in cases.Zip(rates[1..]))
        {
            yield return new Row(
                sources == 1 ? "1 still source" : $"{sources} still sources",
                $"{rate:N0} source-s per CPU s: {rate / rates[0]:0.0} times ffmpeg",
                target);
        }
    }

    public static IEnumerable<Row> Church(Bench bench)
    {
        const int Seconds = 240;
        const string Plan =
            "[[0, 6], [20, 6], [20, 0], [28, 0], [28, 6], [36, 6], [36, 15], [28, 15], [28, 21], [20, 21], [20, 15], [0, 15]]";
        Func<double> CostOfPath(string shape)
        {
            string path = bench.Scenes.Write(
                Seconds, $"{shape}, reflectionOrder: 4", "[17, 11.5, 1.6]",
                ["trajectory: {spiral: {center: [24, 10.5, 1.7], radius: 1, endRadius: 5.7, turns: 17, speed: 1.5}}"]);
            using var files = DiskSceneFiles.Beside(path);
            Scene scene = SceneReader.Read(File.ReadAllText(path), path, files);
            var table = new PathTable(scene);
            double pathSeconds = Enumerable.Range(0, Seconds).Sum(second => table.At(scene.Sources[0], second).Count);
            return () => bench.Render(path).CpuSeconds / pathSeconds;
        }

        double[] costs = Bench.Medians(CostOfPath($"floorPlan: {Plan}, height: 11"), CostOfPath("shoebox: [36, 21, 11]"));
        yield return new Row(
            "A 12-corner church, order 4", $"{costs[0] / costs[1]:0.00} times a shoebox's CPU for each audible path", "at most 2");
    }
}
