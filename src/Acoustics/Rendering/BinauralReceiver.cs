using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Hrtf;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>Two ears, each with the VBAP blend of three aligned responses and the same blend of their delays.</summary>
internal sealed unsafe class BinauralReceiver<T> : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The receivers made from each set, by frame size. They go when the set does.</summary>
    private static readonly ConditionalWeakTable<AlignedHrirs, ConcurrentDictionary<int, BinauralReceiver<T>>> Made = [];

    private readonly AlignedHrirs _hrirs;
    private readonly nint _size;
    private readonly AlignedBuffer _spectra;
    private readonly double[][] _delays;

    private BinauralReceiver(AlignedHrirs hrirs, FrameFft<T> fft)
    {
        _hrirs = hrirs;
        _size = fft.Size;
        _delays = [[.. hrirs.Pairs.Select(pair => pair.Left.Delay)], [.. hrirs.Pairs.Select(pair => pair.Right.Delay)]];
        DelayReach = _delays.Max(ear => ear.Max(Math.Abs));
        _spectra = new AlignedBuffer(2 * hrirs.Pairs.Count * fft.Size);
        for (int i = 0; i < 2 * hrirs.Pairs.Count; i++)
        {
            fft.WriteSpectrum(hrirs.Pairs[i / 2][i % 2].Taps, 0, _spectra.Span[(i * fft.Size)..]);
        }
    }

    public override int Feeds => 2;

    public override double DelayReach { get; }

    public static BinauralReceiver<T> For(AlignedHrirs hrirs, FrameFft<T> fft) =>
        Made.GetOrCreateValue(hrirs).GetOrAdd(fft.Size, _ => new BinauralReceiver<T>(hrirs, fft));

    public override Pickup PickupFor(int feed, Vec3 direction, double distance)
    {
        Blend blend = _hrirs.Triangulation.Locate(direction);
        double[] delays = _delays[feed];
        return new Pickup(direction, blend, (blend.GainA * delays[blend.A]) + (blend.GainB * delays[blend.B]) + (blend.GainC * delays[blend.C]));
    }

    [MethodImpl(Hot.Kernel)]
    public override void Add(int feed, in Pickup pickup, PathFilter filter, float* before, float* after, float* sums)
    {
        Blend blend = pickup.Blend;
        nint bins = _size / 2;
        float* ear = _spectra.Start + (feed * _size), sum = sums + (2 * feed * _size);
        float* a = ear + (2 * _size * blend.A), b = ear + (2 * _size * blend.B), c = ear + (2 * _size * blend.C);
        T gainA = T.All(blend.GainA), gainB = T.All(blend.GainB), gainC = T.All(blend.GainC);
        T near = T.All(filter.NearWeight), far = T.All(filter.FarWeight);
        for (nint i = 0; i < bins; i += T.Count)
        {
            ComplexLanes<T> hrtf = Spectra<T>.Blend(a + i, b + i, c + i, bins, gainA, gainB, gainC);
            AddBins(hrtf * filter.At(i, bins, near, far), before + i, after + i, sum + i, bins);
        }
    }

    public override float[]?[][] DiffuseFilters(int taps) => _hrirs.DiffuseField.Filters(taps);
}
