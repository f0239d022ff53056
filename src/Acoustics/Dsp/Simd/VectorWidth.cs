using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RenderFarm.Acoustics.Dsp.Simd;

internal static class VectorWidth
{
    /// <summary>The widest that this processor runs at full speed, in bits. DOTNET_PreferredVectorBitWidth lowers it.</summary>
    public static int Best
    {
        // This keeps it from being compiled ahead of time, which would fix the answer.
        [MethodImpl(Jit.Kernel)]
        get => Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? 512
            : Vector256.IsHardwareAccelerated && Avx2.IsSupported ? 256
            : 128;
    }

    /// <summary>Every width that runs here, the widest first.</summary>
    public static IEnumerable<int> Available => Enumerable.Range(0, 3).Select(halvings => Best >> halvings).Where(bits => bits >= 128);
}
