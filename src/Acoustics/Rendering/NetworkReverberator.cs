using RenderFarm.Acoustics.Dsp.Simd;
using RenderFarm.Acoustics.Reverb;

namespace RenderFarm.Acoustics.Rendering;

/// <summary>A delay network of one vector width, behind the public type that has none.</summary>
internal sealed class NetworkReverberator<T>(DelayNetwork<T> network) : Reverberator
    where T : unmanaged, ILanes<T>
{
    public override Span<float> State => network.State;

    public override void Process(int block, ReadOnlySpan<float> send, Span<float> output) => network.Process(block, send, output);
}
