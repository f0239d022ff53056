using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Rendering;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Tests;

/// <summary>Renders a scene in memory, one array for each channel.</summary>
internal static class Hear
{
    public const double C = 343.2;
    public const int Rate = 48000;

    /// <summary>The keys that leave propagation alone to be measured.</summary>
    public const string Bare = "air: {absorption: false}\noutput: {layout: omni}\n";

    /// <summary>The vector widths that this processor has.</summary>
    public static IEnumerable<int> Widths => new[] { 128, 256, 512 }.Where(bits => bits <= VectorWidth.Best);

    public static float[][] All(string yaml, MemoryFiles? files = null) => All((files ?? new MemoryFiles()).Read(yaml));

    public static float[] Mono(string yaml, MemoryFiles? files = null) => Assert.Single(All(yaml, files));

    public static float[][] All(Scene scene, int? vectorBits = null)
    {
        var renderer = Renderer.For(scene, vectorBits ?? VectorWidth.Best);
        (BlockGrid grid, Reverberator? reverberator, BlockJoiner joiner) = (renderer.Grid, renderer.CreateReverberator(), new(scene));
        float[] paths = new float[grid.PathsLength], send = new float[grid.BlockLength];
        float[] reverb = new float[reverberator is null ? 0 : grid.Channels * grid.BlockLength];
        var output = new List<float>();
        for (int block = 0; block < grid.Blocks; block++)
        {
            renderer.RenderEarly(.., block, paths, send);
            reverberator?.Process(block, send, reverb);
            output.AddRange(joiner.Join(paths, reverb));
        }

        Assert.Equal(scene.Frames * grid.Channels, output.Count);
        Assert.True(output.TrueForAll(float.IsFinite));
        return [.. Enumerable.Range(0, grid.Channels).Select(channel => output.Where((_, i) => i % grid.Channels == channel).ToArray())];
    }

    public static float[] Seconds(this float[] samples, double from, double to) => samples[(int)(from * Rate)..(int)(to * Rate)];
}
