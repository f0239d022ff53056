using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;
using RenderFarm.Acoustics.Propagation;

namespace RenderFarm.Acoustics.Rendering;

internal sealed unsafe class OmniReceiver<T>(FrameFft<T> fft) : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    public override int Feeds => 1;

    public override double DelayReach => 0;

    public override Pickup PickupFor(Vec3 direction) => default;

    [MethodImpl(Hot.Kernel)]
    public override void Add(int feed, in Pickup pickup, PathFilter filter, float* before, float* after, float* sums)
    {
        nint bins = fft.Bins;
        T fraction = T.All(filter.Fraction);
        for (nint i = 0; i < bins; i += T.Count)
        {
            AddBins(filter.At(i, bins, fraction), before + i, after + i, sums + i, bins);
        }
    }

    public override float[][][] DiffuseFilters(int taps) => [[[1]]];
}
