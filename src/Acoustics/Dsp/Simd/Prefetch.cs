using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>Asks for memory before it is needed. It is only a hint, so any address will do. Only x86 takes it.</summary>
internal static unsafe class Prefetch
{
    private const int LineFloats = 16;

    [MethodImpl(Jit.Inline)]
    public static void Line(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void FourVectors<T>(float* first)
        where T : unmanaged, ILanes<T>
    {
        for (int line = 0; line < 4 * T.Count / LineFloats; line++)
        {
            Line(first + (line * LineFloats));
        }
    }
}
