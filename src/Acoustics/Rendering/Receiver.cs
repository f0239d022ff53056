using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>How a receiver takes in sound from one direction.</summary>
/// <param name="FirstDelay">Samples after the sound passes the centre of the head, for feed 0.</param>
internal readonly record struct Pickup(Blend Blend, double FirstDelay, double SecondDelay)
{
    public double DelayOf(int feed) => feed == 0 ? FirstDelay : SecondDelay;
}

/// <summary>Turns sound from a direction into output channels.</summary>
internal abstract unsafe class Receiver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many times each path is read, each with its own delay: once for each ear, or just once.</summary>
    public abstract int Feeds { get; }

    /// <summary>No feed's delay is further from zero than this many samples.</summary>
    public abstract double DelayReach { get; }

    /// <param name="direction">A unit vector in head coordinates.</param>
    public abstract Pickup PickupFor(Vec3 direction);

    /// <summary>Adds the spectrum of one feed's frame, through its path's filter, to the channels' spectra, which lie end to end.</summary>
    public abstract void Add(int feed, in Pickup pickup, float* spectrum, float* filter, float* channels);

    /// <summary>For each channel, the filter for each of some independent noises, that together sound like a diffuse field.</summary>
    public abstract float[][][] DiffuseFilters(int taps);
}
