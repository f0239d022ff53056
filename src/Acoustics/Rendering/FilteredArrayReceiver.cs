using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Microphones on a body. Like an ear, each reads a path at a delay of its own, and filters it by a blend from a table.</summary>
internal abstract unsafe class FilteredArrayReceiver<T>(int microphones, FrameFft<T> fft) : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int[] _feeds = [.. Enumerable.Range(0, microphones)];

    public override int MaxFeeds => microphones;

    protected abstract FilterTable<T> Table { get; }

    public override int[] FeedsFor(int point, Route route, double closest) => _feeds;

    [SkipLocalsInit]
    public override void Add(int feed, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums)
    {
        float* shaped = stackalloc float[fft.Size];
        Table.Apply(response.Blend, filter.Spectrum, shaped);
        AddScaled(1, filter with { Spectrum = shaped }, before, after, SumsOf(feed, sums, fft.Bins), fft.Bins);
    }
}
