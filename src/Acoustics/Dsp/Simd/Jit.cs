using System.Runtime.CompilerServices;

namespace RenderFarm.Acoustics.Dsp.Simd;

/// <summary>How the hot loop is compiled.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Optimised from the first call, since unoptimised vector code is a hundred times slower, and with its own inlining
    /// budget.
    /// </summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
