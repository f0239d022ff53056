using CsCheck;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests.Rendering;

public class StillSceneTests
{
    [Fact]
    public void A_folded_tail_is_what_the_running_network_gives() => Gen.Select(
        Gen.OneOf(8000, 16000, 44100),
        Property.LogBetween(0.15, 1.2),
        Property.LogBetween(0.5, 2),
        Gen.OneOf("fdn", "schroeder"),
        Gen.OneOf("layout: omni", "layout: binaural", "layout: ambisonics", "microphones: {circle: {count: 3, radius: 0.1}}"),
        Property.Between(0, 0.3)).Holds(16, drawn =>
        {
            (int rate, double rt60, double bassRatio, string type, string output, double start) = drawn;
            Scene Of(string other) => new MemoryFiles().Read($$"""
                duration: {{1 + (2.5 * rt60 * Math.Max(bassRatio, 1))}}
                sampleRate: {{rate}}
                room: {shoebox: [7, 5, 3], reverb: {type: {{type}}, rt60: {125: {{rt60 * bassRatio}}, 1000: {{rt60}} } } }
                output: { {{output}} }
                sources: [{signal: {type: pink, duration: 0.6}, start: {{start}}, position: [1, 3.1, 1.2]}, {{other}}]
                """);

            // One source that moves keeps the network running, though it makes no sound.
            Scene folded = Of("");
            Scene running = Of("{signal: pink, gain: -200, trajectory: {line: {from: [1, 1, 1], to: [2, 1, 1], speed: 1} } }");

            Assert.True(FoldedTail.Suits(folded) && !FoldedTail.Suits(running));
            Measure.Under(-100, Measure.ErrorDb(Hear.All(folded).SelectMany(x => x), Hear.All(running).SelectMany(x => x)));
        });

    [Theory]
    [InlineData(20)]
    [InlineData(200)]
    public void A_block_has_the_same_bits_whichever_came_before_it(int seconds)
    {
        Scene scene = new MemoryFiles().Read($$"""
            duration: {{seconds}}
            sampleRate: 8000
            room: {shoebox: [7, 5, 3], reverb: {rt60: 1.5} }
            sources: [{signal: pink, position: [1, 3, 1]}, {signal: clicks, start: 0.70001, position: [6, 1, 2]}]
            """);
        float[][] Blocks(Func<int[], int[]> order)
        {
            var renderer = Renderer.For(scene);
            var blocks = new float[renderer.Grid.Blocks][];
            foreach (int block in order([.. Enumerable.Range(0, blocks.Length)]))
            {
                blocks[block] = new float[renderer.Grid.PathsLength];
                renderer.RenderEarly(.., block, blocks[block], new float[renderer.Grid.BlockLength]);
            }

            return blocks;
        }

        float[][] inOrder = Blocks(all => all), shuffled = Blocks(all => new Random(1).GetItems(all, 40));

        Assert.All(inOrder, block => Assert.Contains(block, sample => sample != 0));
        Assert.All(inOrder.Zip(shuffled).Where(pair => pair.Second is not null), pair => Assert.Equal(pair.First, pair.Second));
    }
}
