using System.Diagnostics;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>The sound field at the centre of the absent head, in AmbiX. With one channel this is an omnidirectional microphone.</summary>
internal sealed unsafe class AmbisonicReceiver<T>(FrameFft<T> fft, int channels) : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly int[] OneFeed = [0];

    public override int MaxFeeds => 1;

    public override double DelayReach => 0;

    public override int[] FeedsFor(int point, Route route, double closest) => OneFeed;

    public override FeedResponse ResponseOf(int feed, Vec3 direction, double distance) => new(direction, distance, default, 0);

    [MethodImpl(Jit.Kernel)]
    public override void Add(int feed, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums)
    {
        Debug.Assert(feed == 0, "All channels share one read of the path.");
        Span<double> gains = stackalloc double[channels];
        SphericalHarmonics.Evaluate(response.Direction, gains);
        for (int channel = 0; channel < channels; channel++)
        {
            AddScaled(gains[channel], filter, before, after, SumsOf(channel, sums, fft.Bins), fft.Bins);
        }
    }

    /// <summary>In a diffuse field the channels are uncorrelated, and with SN3D weights each order has the same power in all.</summary>
    public override float[]?[][] DiffuseFilters(int taps) => FilterMatrix<T>.Diagonal(
        [.. Enumerable.Range(0, channels).Select(channel => new[] { 1 / MathF.Sqrt((2 * SphericalHarmonics.OrderOf(channel)) + 1) })]);
}
