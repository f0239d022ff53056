using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Blends the three measured responses round a direction, and their delays. The table has each microphone's in turn.</summary>
internal sealed class MeasuredArrayReceiver<T>(AlignedArray array, FrameFft<T> fft) : FilteredArrayReceiver<T>(array.Delays.Length, fft)
    where T : unmanaged, ILanes<T>
{
    public override double DelayReach { get; } = array.Delays.Max(delays => delays.Max(Math.Abs));

    protected override FilterTable<T> Table { get; } =
        new(fft, entry => array.Responses[entry % array.Responses.Length][entry / array.Responses.Length].Taps);

    public override FeedResponse ResponseOf(int feed, Vec3 direction, double distance)
    {
        Blend blend = array.Triangulation.Locate(direction);
        int first = feed * array.Responses.Length;
        Blend entries = blend with { A = first + blend.A, B = first + blend.B, C = first + blend.C };
        return new FeedResponse(direction, distance, entries, blend.Of(array.Delays[feed]));
    }

    public override float[]?[][] DiffuseFilters(int taps) => array.DiffuseField.Filters(taps);
}
