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
    public static IEnumerable<int> Widths => VectorWidth.Available.Reverse();

    public static float[][] All(string yaml, MemoryFiles? files = null) => All((files ?? new MemoryFiles()).Read(yaml));

    public static float[] Mono(string yaml, MemoryFiles? files = null) => Assert.Single(All(yaml, files));

    public static float[][] All(Scene scene, int? vectorBits = null)
    {
        float[][] channels = Renderer.For(scene, vectorBits ?? VectorWidth.Best).RenderAll(TestContext.Current.CancellationToken);
        Assert.All(channels, channel => Assert.True(Array.TrueForAll(channel, float.IsFinite)));
        return channels;
    }

    public static float[] Seconds(this float[] samples, double from, double to) => samples[(int)(from * Rate)..(int)(to * Rate)];
}
