using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Scenes;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>
/// Designs the filters that turn independent signals into a receiver's diffuse field. An array's take a matrix root at every
/// frequency, and the clips of a batch mostly have one array, so the last array's are kept.
/// </summary>
internal static class DiffuseMixes<T>
    where T : unmanaged, ILanes<T>
{
    private static volatile ArrayMix? Last;

    public static FilterMatrix<T> For(Scene scene, Receiver<T> receiver, BlockGrid grid)
    {
        int taps = Math.Min(grid.History, grid.Hop);
        FilterMatrix<T> Design() => new(receiver.DiffuseFilters(taps), grid.Hop, FrameFft<T>.OfSize(grid.FrameSize));
        if (scene.Output is not { Layout: ChannelLayout.Microphones, Microphones: { } array })
        {
            return Design();
        }

        var conditions = new Conditions(grid.SampleRate, taps, grid.Hop, grid.FrameSize, scene.Air.SpeedOfSound);
        if (Last is not { } mix || mix.Conditions != conditions || !mix.Array.SameAs(array))
        {
            Last = mix = new ArrayMix(array, conditions, Design());
        }

        return mix.Filters;
    }

    /// <summary>All but the array that its filters depend on.</summary>
    private sealed record Conditions(int SampleRate, int Taps, int Hop, int FrameSize, double SpeedOfSound);

    private sealed record ArrayMix(MicrophoneArray Array, Conditions Conditions, FilterMatrix<T> Filters);
}
