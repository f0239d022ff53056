using RenderFarm.Acoustics.Arrays;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Pans each path over loudspeakers, by its own direction.</summary>
internal sealed unsafe class SpeakerReceiver<T>(SpeakerLayout layout, FrameFft<T> fft) : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    private static readonly int[] OneFeed = [0];

    private readonly SpeakerPanner _panner = new(layout);
    private readonly int _channels = layout.Directions.Count;

    public override int MaxFeeds => 1;

    public override double DelayReach => 0;

    public override int[] FeedsFor(int point, Route route, double closest) => OneFeed;

    public override FeedResponse ResponseOf(int feed, Vec3 direction, double distance) => new(direction, distance, default, 0);

    public override void Add(int feed, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums)
    {
        Span<double> gains = stackalloc double[_channels];
        _panner.Pan(response.Direction, gains);
        for (int channel = 0; channel < _channels; channel++)
        {
            if (gains[channel] != 0)
            {
                AddScaled(gains[channel], filter, before, after, SumsOf(channel, sums, fft.Bins), fft.Bins);
            }
        }
    }

    /// <summary>Each loudspeaker has a noise of its own, with the power that panning gives it from all directions.</summary>
    public override float[]?[][] DiffuseFilters(int taps)
    {
        (int Channel, Vec3)[] sounding = layout.Sounding;
        return [.. _panner.DiffusePowers().Select((power, channel) =>
            Array.ConvertAll(sounding, speaker => speaker.Channel == channel ? new[] { (float)Math.Sqrt(power) } : null))];
    }
}
