using System.Runtime.CompilerServices;
using RenderFarm.Acoustics.Dsp.Simd;

namespace RenderFarm.Acoustics.Dsp;

/// <summary>
/// Lays two hops into a frame, the first fading in and the second fading out. Neighbouring frames' gains sum to 1, so
/// giving each frame its own filter is the same as changing the filter a little with every sample.
/// </summary>
internal sealed unsafe class TriangleWindow<T>(int guard, int hop, int frameSize)
    where T : unmanaged, ILanes<T>
{
    private readonly AlignedBuffer _ramp = AlignedBuffer.Of([.. Enumerable.Range(0, hop).Select(i => (float)i / hop)]);

    [MethodImpl(Hot.Kernel)]
    public void Apply(float* rising, float* falling, float* frame)
    {
        float* ramp = _ramp.Start, first = frame + guard, second = first + hop, end = frame + frameSize;
        nint count = hop;
        for (float* x = frame; x < first; x += T.Count)
        {
            default(T).Store(x);
        }

        for (nint i = 0; i < count; i += T.Count)
        {
            T gain = T.Load(ramp + i), next = T.Load(falling + i);
            (T.Load(rising + i) * gain).Store(first + i);
            T.MultiplySubtract(next, gain, next).Store(second + i);
        }

        for (float* x = second + count; x < end; x += T.Count)
        {
            default(T).Store(x);
        }
    }
}
