using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>How one feed of a receiver takes in sound from one place.</summary>
/// <param name="Direction">A unit vector in head coordinates.</param>
/// <param name="Delay">Samples after the sound passes the centre of the head.</param>
internal readonly record struct FeedResponse(Vec3 Direction, double Distance, Blend Blend, double Delay);

/// <summary>Turns sound from a direction into output channels, through feeds: reads of a path, each at its own delay.</summary>
internal abstract unsafe class Receiver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The points, in the listener's axes, to which paths are followed. Either the centre serves all channels, or each has its own point.
    /// </summary>
    public virtual IReadOnlyList<Vec3> Points { get; } = [Vec3.Zero];

    /// <summary>The most feeds that a path to one point needs.</summary>
    public abstract int MaxFeeds { get; }

    /// <summary>No feed's delay is further from zero than this many samples.</summary>
    public abstract double DelayReach { get; }

    /// <summary>
    /// The samples by which a feed's filter holds its sound back. A feed's delay is applied before the filter, so it is taken from that
    /// much later, when the sound will be heard.
    /// </summary>
    public virtual double FilterDelay => 0;

    /// <summary>Which feeds a path needs in a block.</summary>
    /// <param name="point">An index into <see cref="Points"/>.</param>
    /// <param name="closest">How close it comes in the block, in metres.</param>
    public abstract int[] FeedsFor(int point, Route route, double closest);

    public abstract FeedResponse ResponseOf(int feed, Vec3 direction, double distance);

    /// <summary>Filters the two frames of a feed that meet at a control point, and adds them into the channels.</summary>
    /// <param name="before">The spectrum of the hop before the control point.</param>
    /// <param name="sums">For each channel, a spectrum for the hop before and one for the hop after.</param>
    public abstract void Add(int feed, in FeedResponse response, PathFilter filter, float* before, float* after, float* sums);

    /// <summary>For each channel, the filter (or null) for each of some independent noises, which together make a diffuse field.</summary>
    public abstract float[]?[][] DiffuseFilters(int taps);

    /// <summary>Adds both frames into one channel's sums, through the path's filter and a gain.</summary>
    [MethodImpl(Jit.Kernel)]
    protected static void AddScaled(double gain, PathFilter filter, float* before, float* after, float* sums, nint bins)
    {
        T near = T.All((float)gain * filter.NearWeight);
        T far = T.All((float)gain * filter.FarWeight);
        for (nint i = 0; i < bins; i += T.Count)
        {
            AddBins(filter.At(i, bins, near, far), before + i, after + i, sums + i, bins);
        }
    }

    /// <summary>Where a channel's two sums start.</summary>
    protected static float* SumsOf(int channel, float* sums, nint bins) => sums + (4 * bins * channel);

    /// <summary>Adds one vector of bins of both frames, through a response, into one channel.</summary>
    [MethodImpl(Jit.Inline)]
    protected static void AddBins(ComplexLanes<T> response, float* before, float* after, float* sums, nint bins)
    {
        // Both loads come first: the two sums are a multiple of 4 kB apart, and a load would wait on the other's store.
        ComplexLanes<T> first = ComplexLanes<T>.Load(sums, bins), second = ComplexLanes<T>.Load(sums + (2 * bins), bins);
        first = ComplexLanes<T>.MultiplyAdd(ComplexLanes<T>.Load(before, bins), response, first);
        second = ComplexLanes<T>.MultiplyAdd(ComplexLanes<T>.Load(after, bins), response, second);
        first.Store(sums, bins);
        second.Store(sums + (2 * bins), bins);
    }
}
