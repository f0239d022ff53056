using RenderFarm.Acoustics.Dsp;
using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Geometry;

namespace RenderFarm.Acoustics.Rendering;

internal sealed unsafe class OmniReceiver<T>(FrameFft<T> fft) : Receiver<T>
    where T : unmanaged, ILanes<T>
{
    public override int Feeds => 1;

    public override double DelayReach => 0;

    public override Pickup PickupFor(Vec3 direction) => default;

    public override void Add(int feed, in Pickup pickup, float* spectrum, float* filter, float* channels) =>
        Spectra<T>.AddProduct(channels, spectrum, filter, fft.Bins);

    public override float[][][] DiffuseFilters(int taps) => [[[1]]];
}
