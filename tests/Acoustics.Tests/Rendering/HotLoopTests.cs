using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Rendering;

public class HotLoopTests
{
    private const string Room = "room: {shoebox: [7, 5, 3], reflectionOrder: 2, materials: {walls: glass, wall1: 0.5, floor: wool-carpet}";

    private const string Moving = """
        listener: {orientation: forward, trajectory: {circle: {center: [4, 2.5, 1.6], radius: 0.8, speed: 0.4}}}
        sources: [{audio: sound, loop: true, trajectory: {line: {from: [0.5, 0.6, 1], to: [2, 4.5, 2.2], speed: 1.5}}}]
        """;

    private const string Still = "listener: {position: [4, 2, 1.6]}\nsources: [{audio: sound, position: [1, 3.1, 1.2]}]";

    /// <summary>
    /// Moving, the two differ by design as well: the engine follows the direction from one control point to the next, not sample by sample.
    /// </summary>
    [Theory]
    [InlineData(Still, -62)]
    [InlineData(Moving, -52)]
    public void The_vector_path_agrees_with_the_plain_reference(string places, double maxErrorDb)
    {
        static double Chord(double t) => new[] { 110.0, 523, 1871, 4409, 9133, 14321 }.Sum(f => Math.Sin((Math.Tau * f * t) + f));
        Scene scene = new MemoryFiles()
            .With("sound", [.. Enumerable.Range(0, 2 * Hear.Rate).Select(n => (float)Chord((double)n / Hear.Rate))])
            .Read($"duration: 1\n{Room}, reverb: {{type: none}}}}\n{places}");
        float[][] ears = Hear.All(scene);

        // The stretch crosses the join between two blocks, once the reflections' DC filters have settled.
        const int First = 43_800, Count = 2000;
        for (int ear = 0; ear < 2; ear++)
        {
            double[] expected = new ReferenceRenderer(scene, Chord).Render(ear, First, Count);
            Measure.Under(maxErrorDb, Measure.ErrorDb(ears[ear][First..(First + Count)], expected));
        }
    }

    [Theory]
    [InlineData(48000)]
    [InlineData(16000)]
    [InlineData(96000)]
    public void Every_vector_width_gives_the_same_bits(int rate)
    {
        Scene scene = Busy($"sampleRate: {rate}\nduration: 0.8\n");
        float[][] narrowest = Hear.All(scene, 128);

        Assert.Contains(narrowest[0], sample => sample != 0);
        Assert.All(Hear.Widths.Skip(1), bits => Assert.Equal(narrowest, Hear.All(scene, bits)));
    }

    [Fact]
    public void A_block_allocates_nothing_once_its_tables_exist()
    {
        var renderer = Renderer.For(Busy("duration: 2\n"));
        Reverberator reverberator = renderer.CreateReverberator()!;
        float[] paths = new float[renderer.Grid.PathsLength],
            send = new float[renderer.Grid.BlockLength], reverb = new float[2 * send.Length];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int block = 0; block < 4; block++)
            {
                renderer.RenderEarly(.., block, paths, send);
                reverberator.Process(block, send, reverb);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.NotEqual(0, Allocated() + Allocated());
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void A_steady_tone_picks_up_no_buzz_from_the_frames()
    {
        float[] ear = Hear.All("""
            duration: 1.5
            room: {shoebox: [10, 8, 4], materials: tapestry-heavy, reflectionOrder: 4, reverb: {type: none}}
            sources: [{signal: {type: sine, frequency: 200}, trajectory: {line: {from: [2, 2, 1.2], to: [2, 2, 1.2], speed: 1}}}]
            """)[0];

        // The tone repeats every 240 samples, and anything tied to the frames does not.
        Measure.Under(-85, Measure.ErrorDb(ear[48_000..68_000], ear[48_240..68_240]));
    }

    [Fact]
    public void Sources_rendered_apart_sum_to_the_scene()
    {
        Scene scene = new MemoryFiles().Read($$"""
            duration: 0.6
            {{Room}}}
            sources:
              - {signal: pink, position: [1, 1, 1]}
              - {signal: clicks, trajectory: {line: {from: [6, 4, 2], to: [1, 4, 1], speed: 3} } }
            """);
        float[][] stems = [.. scene.Sources.Select(source => Hear.All(scene with { Sources = [source] })[0])];

        Measure.Under(-110, Measure.ErrorDb(stems[0].Zip(stems[1], (a, b) => a + b), Hear.All(scene)[0]));
    }

    [Theory]
    [InlineData("room: {shoebox: [60, 40, 9], reflectionOrder: 5, materials: glass}")]
    [InlineData("room: {floorPlan: [[0, 0], [9, 0], [9, 2.5], [2, 2.5], [2, 9], [0, 9]], height: 3}\noutput: {layout: ambisonics}")]
    [InlineData("outdoor: {ground: snow}")]
    public void A_still_source_s_one_convolution_is_what_its_paths_give(string surroundings)
    {
        // A line that ends where it starts does not move, but is rendered as if it did.
        float[][] Heard(string place) => Hear.All($$"""
            duration: 1.5
            {{surroundings}}
            listener: {position: [7, 2, 1.6]}
            sources: [{signal: {type: pink, duration: 0.5}, start: 0.10001, gain: -3, directivity: voice, {{place}} }]
            """);
        float[][] paths = Heard("trajectory: {line: {from: [1, 6, 1], to: [1, 6, 1], speed: 1}}"), convolved = Heard("position: [1, 6, 1]");

        Assert.InRange(Measure.ErrorDb(convolved.SelectMany(x => x), paths.SelectMany(x => x)), -200, -60);
    }

    private static Scene Busy(string keys) =>
        new MemoryFiles().With("sound", Measure.Noise(9000, 1), 44100).Read($"{keys}{Room}}}\n{Moving}");
}
