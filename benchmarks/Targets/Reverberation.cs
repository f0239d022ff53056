using System.Diagnostics;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;
using RenderFarm.Formats.Scenes;

namespace RenderFarm.Benchmarks.Targets;

/// <summary>What it costs to get a room's reverberation ready.</summary>
internal static class Reverberation
{
    public static IEnumerable<Row> Measure(Bench bench)
    {
        using var files = DiskSceneFiles.Beside(Path.Combine(bench.Folder, "scene.yaml"));
        var random = new Random(1);
        double Milliseconds(int rooms, int sources, string rt60)
        {
            var clock = Stopwatch.StartNew();
            for (int room = 0; room < rooms; room++)
            {
                Scene scene = SceneReader.Read(NewRoom(random, sources, rt60), "scene.yaml", files);
                Renderer.For(scene).RenderAll();
            }

            return clock.Elapsed.TotalMilliseconds / rooms;
        }

        // The first rooms wait for the compiler.
        Milliseconds(500, 2, "0.5");
        double[] times =
            Bench.Medians(() => Milliseconds(200, 1, "0.5"), () => Milliseconds(100, 4, "0.5") / 4, () => Milliseconds(10, 1, "traced"));
        yield return new Row("A new shoebox with a stated time, 1 source", $"{times[0]:0.0} ms to its response", "under 3");
        yield return new Row("A new shoebox with a stated time, 4 sources", $"{times[1]:0.0} ms for each", "under 3");
        yield return new Row("A new traced shoebox", $"{times[2]:0} ms to its response", "under 500");
        yield return new Row(
            "1,000 moving sources", $"{bench.Render(bench.Scenes.Hall(2, sources: 1000)).PeakMegabytes:0} MB", "under 500");
    }

    private static string NewRoom(Random random, int sources, string rt60)
    {
        string Place() => $"[{0.5 + (4 * random.NextDouble())}, {0.5 + (3 * random.NextDouble())}, 1.5]";
        double size = random.NextDouble();
        return $$"""
            sampleRate: 16000
            duration: 0.5
            output: {layout: omni}
            room: {shoebox: [{{5 + (5 * size)}}, {{4 + (4 * size)}}, {{2.5 + size}}], reverb: {rt60: {{rt60}} } }
            listener: {position: {{Place()}} }
            sources: [{{string.Join(", ", Enumerable.Range(0, sources).Select(_ => $"{{signal: impulse, position: {Place()}}}"))}}]
            """;
    }
}
