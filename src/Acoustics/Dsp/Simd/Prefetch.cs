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
    public static void Stretch(float* first, nint count)
    {
        for (nint i = 0; i < count; i += LineFloats)
        {
            Line(first + i);
        }
    }
}
