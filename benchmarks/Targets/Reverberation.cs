using System.Diagnostics;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Reverb;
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
        double Milliseconds(int rooms, string rt60, Action<Scene> work)
        {
            var clock = Stopwatch.StartNew();
            for (int room = 0; room < rooms; room++)
            {
                work(SceneReader.Read(NewRoom(random, rt60), "scene.yaml", files));
            }

            return clock.Elapsed.TotalMilliseconds / rooms;
        }

        // The first rooms wait for the compiler.
        Milliseconds(500, "0.5", Render);
        double[] times = Bench.Medians(
            () => Milliseconds(500, "0.5", Prepare), () => Milliseconds(200, "0.5", Render), () => Milliseconds(10, "traced", Prepare));
        yield return new Row("A new shoebox with a stated time", $"ready in {times[0]:0.0} ms, rendered in {times[1]:0.0}", "ready in 3");
        yield return new Row("A new traced shoebox", $"ready in {times[2]:0} ms", "500");
        yield return new Row(
            "1,000 moving sources", $"{bench.Render(bench.Scenes.Hall(2, sources: 1000)).PeakMegabytes:0} MB", "under 500");
    }

    private static void Render(Scene scene) => Renderer.For(scene).RenderAll();

    /// <summary>The room's field, the delay network with its filters, and the taps of the source's scattered response.</summary>
    private static void Prepare(Scene scene)
    {
        PreparedTail<Lanes256> tail = new PreparedScene<Lanes256>(scene, new BlockGrid(scene)).Tail!;
        tail.CreateNetwork();
        var response = new ScatteredResponse<Lanes256>(tail.Scatter);
        var noise = new FineStructure(BandNoise.For(scene.SampleRate), tail.Scatter.Field.Room.Seed, scene.Air.SpeedOfSound);
        response.MoveTo(scene.Sources[0], 0, noise);
        var taps = new float[response.Length];
        for (int signal = 0; signal <= tail.Scatter.Signals; signal++)
        {
            response.Write(signal, noise, taps);
        }
    }

    private static string NewRoom(Random random, string rt60)
    {
        string Place() => $"[{0.5 + (4 * random.NextDouble())}, {0.5 + (3 * random.NextDouble())}, 1.5]";
        double size = random.NextDouble();
        return $$"""
            sampleRate: 16000
            duration: 0.5
            output: {layout: omni}
            room: {shoebox: [{{5 + (5 * size)}}, {{4 + (4 * size)}}, {{2.5 + size}}], reverb: {rt60: {{rt60}} } }
            listener: {position: {{Place()}} }
            sources: [{signal: impulse, position: {{Place()}} }]
            """;
    }
}
